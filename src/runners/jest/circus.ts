import { lastOrder } from "../../core/call/call";
import type { Scope, Test } from "../../core/scope/scope";
import type { Run } from "../../run/run";
import type { Completeness } from "../../run/runner";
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

/** Tells the run what jest-circus does. How its events are obtained depends on the Jest version. */
export class Circus {
  /** The `describe` that the run came to last. It is closed once the run goes elsewhere. */
  private open: Scope;
  private lastTest: CircusTest | undefined;
  private setupFailed = false;
  private anyRan = false;
  /** Where each `describe` began, among the calls. */
  private readonly starts = new Map<CircusBlock, number>();
  private context: AttemptContext | undefined;

  constructor(
    private readonly run: Run,
    private readonly state: CircusState,
    private readonly expectState: () => ExpectState,
  ) {
    this.open = run.root;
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

  /** The body of this `describe`, or the top of the file, runs from here on. */
  defining(block: CircusBlock): void {
    this.run.enter(this.scopeOf(block), "define");
  }

  runStarted(): void {
    const { run, state } = this;
    const context = new AttemptContext(state.rootDescribeBlock, this.expectState(), run, (test) =>
      this.attemptAt(test),
    );
    this.context = context;
    run.trace = () => context.identify();
    run.root.onEnd(() => context.close());
    run.enter(run.root, "between");
  }

  blockStarted(block: CircusBlock): void {
    this.starts.set(block, lastOrder());
  }

  blockRetried(block: CircusBlock): void {
    this.setupFailed = false;
    this.run.retry(this.starts.get(block)!);
  }

  hookStarted({ type, parent, asyncError }: CircusHook): void {
    const { run } = this;
    // Its error has the stack of where it was defined.
    const isForeign = (): boolean => !asyncError?.stack?.includes(run.path);
    const authorship = parent.parent ? undefined : { isForeign };
    if (type === "beforeEach" || type === "afterEach") run.advance(type, authorship);
    else run.enter(this.moveTo(parent), type, authorship);
  }

  bodyStarted(): void {
    this.run.advance("body");
  }

  testStarted(test: CircusTest): void {
    if (test.errors.length) this.setupFailed = true;
    this.run.enter(this.moveTo(test.parent), "between");
    this.lastTest = test;
    this.attemptAt(test);
  }

  /** Returns the errors that it added to the test. */
  testDone(test: CircusTest, failed: boolean): unknown[] {
    const attempt = this.run.find(test);
    const errors = attempt ? this.run.close(attempt, failed) : [];
    if (test.status !== "skip") this.anyRan = true;
    (test.status === "done" ? test.errors : this.state.unhandledErrors).push(...errors);
    return errors;
  }

  runFinished(): void {
    const { run, state } = this;
    const { unhandledErrors } = state;
    this.moveTo(state.rootDescribeBlock);
    const errors = run.close(run.root, this.setupFailed || unhandledErrors.length > 0);
    unhandledErrors.push(...errors);
    if (this.anyRan) return;
    // Jest fails the run for these, but its reporters print nothing for a skipped file.
    for (const error of errors) process.stderr.write(`FAIL ${run.path}\n${String(error)}\n\n`);
  }

  private scopeOf(block: CircusBlock): Scope {
    return block.parent ? this.run.describe(block, this.scopeOf(block.parent)) : this.run.root;
  }

  /** Closes what the run has left by coming to this block, and returns the block's scope. */
  private moveTo(block: CircusBlock): Scope {
    const { lastTest, run } = this;
    this.lastTest = undefined;
    // Before Jest 30, nothing marks the end of a skipped test.
    if (lastTest?.status === "skip" || lastTest?.status === "todo") this.testDone(lastTest, false);
    const scope = this.scopeOf(block);
    for (let left = this.open; !scope.isWithin(left); left = left.parent!)
      this.state.unhandledErrors.push(...run.close(left, false));
    return (this.open = scope);
  }

  private attemptAt(test: CircusTest): Test {
    const { run, state } = this;
    const last = run.find(test) as Test | undefined;
    if (last && !last.ended) return last;
    const attempt = run.open(test, {
      name: fullName(test),
      parent: this.scopeOf(test.parent),
      concurrent: test.concurrent,
      timeLimit: () => test.timeout || state.testTimeout,
    });
    if (last) this.context?.followRetries();
    run.enter(attempt, "beforeEach");
    return attempt;
  }
}
