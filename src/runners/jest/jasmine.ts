import { wrapMethod } from "../../core/intercept/patch";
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

/** A suite is the receiver of its body, and reporters get its `result`. */
function followBodies(run: Run, env: object): void {
  for (const key of ["describe", "fdescribe", "xdescribe"]) {
    wrapMethod(env, key, (describe) => (name, body) => {
      // Jasmine refuses these.
      if (typeof body !== "function" || body.length) return describe.call(env, name, body);
      return describe.call(env, name, function (this: { result: object }): unknown {
        const { owner, authorship } = run;
        run.enter(run.describe(this.result, owner), "define");
        try {
          return body.call(this);
        } finally {
          run.enter(owner, "define", authorship);
        }
      });
    });
  }
}

/** Follows a file on jest-jasmine2, through its hooks and a reporter. Returns false on another runner. */
export function followJasmine(run: Run, globals: JestGlobals): boolean {
  const { jasmine } = globalThis as { jasmine?: Partial<Jasmine> };
  if (!jasmine?.getEnv) return false;
  const { expect, beforeAll, beforeEach, afterEach, afterAll } = globals;
  let suite = run.root;
  let spec: SpecResult;

  followBodies(run, jasmine.getEnv());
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
