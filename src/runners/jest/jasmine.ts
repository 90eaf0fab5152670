import { followHooks } from "../../run/public-hooks";
import type { Run } from "../../run/run";
import { throwAll } from "../../support/error";
import { hasPendingFailure, type JestGlobals } from "./globals";

interface SpecResult {
  failedExpectations: unknown[];
}

interface Jasmine {
  getEnv(): { addReporter(reporter: object): void };
}

/** Follows a file on jest-jasmine2, through its hooks and a reporter. Returns false on another runner. */
export function followJasmine(run: Run, globals: JestGlobals): boolean {
  const { jasmine } = globalThis as { jasmine?: Partial<Jasmine> };
  if (!jasmine?.getEnv) return false;
  const { expect, beforeAll, beforeEach, afterEach, afterAll } = globals;
  let suite = run.root;
  let spec: SpecResult;

  jasmine.getEnv().addReporter({
    specStarted: (result: SpecResult) => void (spec = result),
    suiteStarted: (result: object) => run.enter((suite = run.describe(result, suite)), "beforeAll"),
    suiteDone() {
      if (!suite.parent) return;
      const errors = run.close(suite, false);
      suite = suite.parent;
      run.root.onEnd(() => throwAll(errors));
    },
  });

  followHooks(run, {
    beforeAll,
    afterAll,
    eachTest(start) {
      let finish: ((failed: boolean) => void) | undefined;
      beforeEach(() => void (finish = start(expect.getState().currentTestName ?? "", suite)));
      afterEach(() =>
        finish?.(spec.failedExpectations.length > 0 || hasPendingFailure(expect.getState())),
      );
    },
  });
  return true;
}
