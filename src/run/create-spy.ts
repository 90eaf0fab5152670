import type { Spy } from "../core/intercept/spy";
import { runningFramework } from "../platform/host";
import { requirePackage } from "../platform/require";

interface Mocker {
  fn(): unknown;
}

let mocker: Mocker | undefined;

/** A mock function of the running runner, so that its `clearAllMocks` and reset options reach it. */
export function createSpy(): Spy {
  mocker ??= runningFramework()?.mocker ?? requirePackage<Mocker>("jest-mock");
  return mocker.fn() as Spy;
}
