import type { Spy } from "../core/intercept/spy";
import { requirePackage } from "../platform/require";
import { jestGlobals } from "./jest/globals";
import { type Mocker, vitestMocker } from "./vitest/globals";

let mocker: Mocker | undefined;

/** A mock function of the running runner, so that its `clearAllMocks` and reset options reach it. */
export function createSpy(): Spy {
  mocker ??= vitestMocker() ?? jestGlobals?.jest ?? requirePackage<Mocker>("jest-mock");
  return mocker.fn() as Spy;
}
