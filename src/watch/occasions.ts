import type { Call } from "../core/call/call";
import { currentTest, type Test } from "../core/scope/scope";
import { excerpt } from "../core/support/text";
import { platform } from "../platform/platform";
import type { Lifecycle, Phase } from "../runners/runner";

/** When a call was made, as far as that decides how to excuse it. */
export interface Occasion {
  readonly kind: "setup" | "body" | "afterBody" | "cleanup" | "outside";
  /** For a failure's heading. */
  readonly words?: string;
}

export const BODY: Occasion = { kind: "body" };
const SETUP: Occasion = { kind: "setup" };
const AFTER_BODY: Occasion = { kind: "afterBody", words: "just after the test's body" };
const AT_BODY_END: Occasion = { kind: "afterBody", words: "in or just after the test's body" };
const CLEANUP: Occasion = { kind: "cleanup", words: "in afterEach" };
const OUTSIDE: Partial<Record<Phase, string>> = {
  import: "at import",
  beforeAll: "in beforeAll",
  afterAll: "in afterAll",
};

export const quoted = ({ name }: Test): string => `"${excerpt(name, 200, 1)}"`;

/** Some calls of a test. Those from the order `from` on may have come after its body. */
interface Doubt {
  from: number;
  calls: Call[];
}

/** Works out when calls were made. An answer may be final only once the call's test has ended. */
export class Occasions {
  private readonly stages = new WeakMap<Test, "hook" | "body" | "done">();
  private readonly doubts = new WeakMap<Test, Doubt>();

  constructor(private readonly lifecycle: Lifecycle) {}

  stepStarted(step: "hook" | "body"): void {
    const test = currentTest();
    if (!test) return;
    const begun = (this.stages.get(test) ?? "hook") !== "hook";
    this.stages.set(test, step === "hook" && begun ? "done" : step);
  }

  of(call: Call): () => Occasion {
    const { test } = call.occurrence;
    const phase = this.lifecycle.phase();
    if (!test || test.ended) {
      const words = test
        ? `made late, after the test ${quoted(test)} had ended`
        : (OUTSIDE[phase] ?? "outside any test");
      return () => ({ kind: "outside", words });
    }
    const stage = this.stages.get(test);
    if (phase === "afterEach" || stage === "done") return () => CLEANUP;
    if (stage === "hook") return () => SETUP;
    if (!this.lifecycle.isInBody) return () => BODY;

    const doubt = this.doubts.get(test) ?? this.startDoubting(test);
    doubt.calls.push(call);
    return () => {
      if (call.occurrence.order < this.settle(doubt)) return BODY;
      return this.lifecycle.isInBody!(call.occurrence.origin.sites) === false
        ? AFTER_BODY
        : AT_BODY_END;
    };
  }

  /** A body that is still running when a timer fires has waited for all the calls so far. */
  private startDoubting(test: Test): Doubt {
    const doubt: Doubt = { from: 0, calls: [] };
    this.doubts.set(test, doubt);
    const stop = platform.startTimer(() => {
      if (test.ended || this.stages.get(test) !== "body") return;
      this.doubts.delete(test);
      doubt.from = Infinity;
    }, 0);
    test.afterVerdict(stop);
    return doubt;
  }

  /** So has a body that made a later call itself. */
  private settle(doubt: Doubt): number {
    const own = doubt.calls
      .splice(0)
      .findLast(({ occurrence }) => this.lifecycle.isInBody!(occurrence.origin.sites));
    return (doubt.from = Math.max(doubt.from, (own?.occurrence.order ?? -1) + 1));
  }
}
