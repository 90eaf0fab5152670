import type { Spy } from "../core/spy";
import { jestGlobals } from "../runners/jest-globals";
import { type Mocker, vitestMocker } from "../runners/vitest-globals";

let mocker: Mocker | undefined;

/** A mock function of the running runner, so that its `clearAllMocks` and reset options reach it. */
export function createSpy(): Spy {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- loaded only without a runner
  mocker ??= vitestMocker() ?? jestGlobals?.jest ?? (require("jest-mock") as Mocker);
  return mocker.fn() as Spy;
}
