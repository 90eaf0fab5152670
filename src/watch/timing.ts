import type { Call } from "../core/call/call";
import { currentTest, type Test } from "../core/scope/scope";
import type { Lifecycle, Phase } from "../run/runner";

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

const CLEANUP = { kind: "cleanup", words: "in afterEach" } as const;
const OUTSIDE: Partial<Record<Phase, string>> = {
  import: "at import",
  beforeAll: "in beforeAll",
  afterAll: "in afterAll",
};

/** Works out when calls are made. */
export class Timings {
  private readonly stages = new WeakMap<Test, "hook" | "body" | "done">();

  constructor(
    private readonly lifecycle: Lifecycle,
    private readonly testPath: () => string | undefined,
  ) {}

  stepStarted(step: "hook" | "body"): void {
    const test = currentTest();
    if (!test) return;
    const begun = (this.stages.get(test) ?? "hook") !== "hook";
    this.stages.set(test, step === "hook" && begun ? "done" : step);
  }

  /** Must be asked during the call. */
  of({ occurrence: { test } }: Call): Timing {
    const phase = this.lifecycle.phase();
    const testPath = phase === "import" ? undefined : this.testPath();
    if (!test) return { kind: "outside", words: OUTSIDE[phase] ?? "outside any test", testPath };
    if (test.ended) return { kind: "outside", after: test };
    const stage = this.stages.get(test);
    if (phase === "afterEach" || stage === "done") return { ...CLEANUP, testPath };
    return { kind: stage === "hook" ? "setup" : "body", testPath };
  }
}
