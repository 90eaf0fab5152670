import { lastOrder } from "../../core/call/call";
import { Scope, Test } from "../../core/scope/scope";
import { getOrCreate } from "../../support/maps";
import type { Completeness } from "../../run/runner";
import { DescribeBodies } from "../../run/describe-bodies";
import type { FileRun, Lifecycle, Phase } from "../../run/runner";
import { AttemptContext } from "./attempt-context";
import type { ExpectState } from "./globals";
import {
  type CircusBlock,
  type CircusHook,
  type CircusState,
  type CircusTest,
  descendants,
} from "./state";

function fullName({ name, parent }: CircusTest | CircusBlock): string {
  return parent?.parent ? `${fullName(parent)} ${name}` : name;
}

function isWithin(block: CircusBlock | undefined, ancestor: CircusBlock): boolean {
  return block !== undefined && (block === ancestor || isWithin(block.parent, ancestor));
}

/** Follows a file on jest-circus. How its events are obtained depends on the Jest version. */
export class Circus implements Lifecycle {
  readonly bodies: DescribeBodies<CircusBlock>;
  private readonly attempts = new Map<object, Test>();
  private readonly parents = new WeakMap<Test, CircusBlock>();
  private readonly suites = new Map<CircusBlock, Scope>();
  private sequential: CircusTest | undefined;
  private block: CircusBlock | undefined;
  private currentPhase: Phase = "import";
  private setupFailed = false;
  private anyRan = false;
  /** Where each `describe` began, among the calls. */
  private readonly starts = new Map<CircusBlock, number>();
  private context: AttemptContext | undefined;

  constructor(
    private readonly file: FileRun,
    private readonly state: CircusState,
    private readonly expectState: () => ExpectState,
  ) {
    this.bodies = new DescribeBodies(file, (block) => {
      const test = this.currentTest();
      return isWithin(test ? this.parents.get(test) : this.block, block);
    });
  }

  currentTest(): Test | undefined {
    const { sequential } = this;
    // Before Jest 30.5, nothing marks the end of a skipped test.
    const running = sequential && sequential.status !== "skip" && sequential.status !== "todo";
    const alone = running ? this.attempts.get(sequential) : undefined;
    return this.context?.identify(alone) ?? alone;
  }

  tracedTest(): Test | undefined {
    return this.context?.identify(undefined);
  }

  currentSuite(): Scope | undefined {
    const { block } = this;
    if (!block || this.currentPhase !== "beforeAll") return undefined;
    return getOrCreate(this.suites, block, () => new Scope());
  }

  phase(): Phase {
    return this.currentTest()?.concurrent ? "test" : this.currentPhase;
  }

  completeness(): Completeness {
    const tests = descendants(this.state.rootDescribeBlock).filter(
      (child) => child.type === "test",
    );
    return {
      skipped: tests.filter(({ status }) => status !== "done" && status !== "todo").map(fullName),
      cutShort: this.state.unhandledErrors.length > 0 || tests.some(({ errors }) => errors.length),
    };
  }

  runStarted(): void {
    const { rootDescribeBlock: root } = this.state;
    const context = new AttemptContext(
      root,
      this.expectState(),
      (test) => this.attemptAt(test),
      this.attempts,
    );
    this.context = context;
    this.file.scope.onEnd(() => context.close());
    this.file.observer?.suiteResumed(this.file.scope);
  }

  blockStarted(block: CircusBlock): void {
    this.starts.set(block, lastOrder());
  }

  blockRetried(block: CircusBlock): void {
    this.setupFailed = false;
    this.file.observer?.suiteRetried(this.starts.get(block)!);
  }

  hookStarted({ type, parent }: CircusHook): void {
    const { observer } = this.file;
    if (type !== "beforeEach") this.currentPhase = type;
    if (type === "beforeEach" || type === "afterEach") return observer?.stepStarted("hook");
    this.sequential = undefined;
    this.enter(parent);
    const suite = getOrCreate(this.suites, parent, () => new Scope());
    if (type === "beforeAll") observer?.suiteStarted(suite);
    else observer?.suiteResumed(suite);
  }

  bodyStarted(): void {
    this.file.observer?.stepStarted("body");
  }

  testStarted(test: CircusTest): void {
    if (test.errors.length) this.setupFailed = true;
    if (!test.concurrent) {
      this.enter(test.parent);
      this.sequential = test;
      this.currentPhase = "test";
    }
    this.attemptAt(test);
  }

  /** Returns the errors that it added to the test. */
  testDone(test: CircusTest, failed: boolean): unknown[] {
    const errors = this.attempts.get(test)?.end(failed) ?? [];
    if (test.status !== "skip") this.anyRan = true;
    (test.status === "done" ? test.errors : this.state.unhandledErrors).push(...errors);
    if (test === this.sequential) {
      this.sequential = undefined;
      this.currentPhase = "between";
    }
    return errors;
  }

  /** Ends the suites that the run has left by coming to this block. */
  enter(block: CircusBlock | undefined): void {
    this.block = block;
    for (const [suite, scope] of this.suites) {
      if (isWithin(block, suite)) continue;
      this.suites.delete(suite);
      this.state.unhandledErrors.push(...scope.end(false));
    }
  }

  runFinished(): void {
    const { unhandledErrors } = this.state;
    this.enter(undefined);
    const errors = this.file.scope.end(this.setupFailed || unhandledErrors.length > 0);
    unhandledErrors.push(...errors);
    if (this.anyRan) return;
    // Jest fails the run for these, but its reporters print nothing for a skipped file.
    for (const error of errors)
      process.stderr.write(`FAIL ${this.file.path}\n${String(error)}\n\n`);
  }

  private attemptAt(test: CircusTest): Test {
    const last = this.attempts.get(test);
    if (last && !last.ended) return last;
    const attempt = new Test(fullName(test), test.concurrent === true, last);
    this.attempts.set(test, attempt);
    this.parents.set(attempt, test.parent);
    if (last) this.context?.followRetries();
    this.file.observer?.testStarted(attempt);
    return attempt;
  }
}
