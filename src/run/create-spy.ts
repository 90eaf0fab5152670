import type { Spy } from "../core/intercept/spy";
import { requirePackage } from "../platform/require";
import { jestGlobals } from "../runners/jest/globals";
import { type Mocker, vitestModule } from "../runners/vitest/globals";

let mocker: Mocker | undefined;

/** A mock function of the running runner, so that its `clearAllMocks` and reset options reach it. */
export function createSpy(): Spy {
  mocker ??= vitestModule()?.vi ?? jestGlobals?.jest ?? requirePackage<Mocker>("jest-mock");
  return mocker.fn() as Spy;
}
