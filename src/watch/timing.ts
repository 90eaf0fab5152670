import type { Call } from "../core/call/call";
import type { Step, Test } from "../core/scope/scope";
import type { Runner } from "../run/runner";

/** When a call was made, as far as that decides how to excuse it. */
export interface Timing {
  readonly kind: "setup" | "body" | "cleanup" | "outside";
  /** For a failure's heading. */
  readonly words?: string;
  /** The test that had ended, where the call came from work that it left behind. */
  readonly after?: Test;
  /** The test file, unless the call belongs to a module or to the whole run. */
  readonly testPath?: string;
}

const OUTSIDE: Partial<Record<Step, string>> = {
  define: "at import",
  beforeAll: "in beforeAll",
  afterAll: "in afterAll",
};

/** Must be asked during the call. */
export function timingOf({ occurrence: { test } }: Call, runner: Runner): Timing {
  const { path, current } = runner.run;
  const { step } = test ?? current;
  const testPath = step === "define" || path === runner.project().rootDir ? undefined : path;
  if (!test) return { kind: "outside", words: OUTSIDE[step] ?? "outside any test", testPath };
  if (test.ended) return { kind: "outside", after: test };
  if (step === "afterEach") return { kind: "cleanup", words: "in afterEach", testPath };
  return { kind: step === "beforeEach" ? "setup" : "body", testPath };
}
