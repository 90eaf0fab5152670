import { Scope } from "../../core/scope/scope";
import { followHooks, throwAll } from "../../run/public-hooks";
import { hasPendingFailure, type JestGlobals } from "./globals";
import type { FileRun, Lifecycle } from "../../run/runner";

interface SpecResult {
  failedExpectations: unknown[];
}

interface Jasmine {
  getEnv?(): { addReporter?(reporter: object): void };
}

/** Follows a Jest file through public hooks, with what jest-jasmine2's reporters add to them. */
export function followJestHooks(file: FileRun, globals: JestGlobals): Lifecycle {
  const { expect, beforeAll, beforeEach, afterEach, afterAll } = globals;
  const suites: Scope[] = [];
  let spec: SpecResult | undefined;

  (globalThis as { jasmine?: Jasmine }).jasmine?.getEnv?.().addReporter?.({
    specStarted: (result: SpecResult) => void (spec = result),
    suiteStarted: () => void suites.push(new Scope()),
    suiteDone() {
      const errors = suites.pop()?.end(false) ?? [];
      file.scope.onEnd(() => throwAll(errors));
    },
  });

  // Where the outcome is unknown, a test counts as failed, so that its logs are not lost.
  const hasFailed = (): boolean =>
    !spec || spec.failedExpectations.length > 0 || hasPendingFailure(expect.getState());

  return followHooks(file, {
    beforeAll,
    afterAll,
    currentSuite: () => suites.at(-1),
    eachTest(start) {
      let finish: ((failed: boolean) => void) | undefined;
      beforeEach(() => void (finish = start(expect.getState().currentTestName ?? "")));
      afterEach(() => finish?.(hasFailed()));
    },
  });
}
