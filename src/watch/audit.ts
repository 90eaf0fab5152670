import { inOrder } from "../core/call/call";
import { currentTest, type Test } from "../core/scope/scope";
import { fold, listRows } from "../failure/call-list";
import { errorAt } from "../support/error";
import { paragraphs } from "../failure/paragraphs";
import { platform } from "../platform/platform";
import type { FinalChecks, Runner } from "../run/runner";
import type { Accounts } from "./accounts";

/**
 * An adapter leans on its runner's private parts, and goes deaf without a sound when they change.
 * This checks, from the runner's public hooks and at exit, that each call got its verdict.
 */
export class Audit implements FinalChecks {
  private readonly running = new Set<Test>();
  private anyTest = false;
  private testsOver = false;

  constructor(
    private readonly runner: Runner,
    private readonly accounts: Accounts,
  ) {}

  testStarted(): void {
    this.anyTest = true;
  }

  /** Some runners say nothing more of a skipped test, so only one that gets this far must end. */
  stepStarted(): void {
    for (const test of this.running) if (test.ended) this.running.delete(test);
    const test = currentTest();
    if (test) this.running.add(test);
  }

  afterTests(): void {
    const { file, lifecycle } = this.runner;
    if (file.scope.ended) return;
    this.testsOver = true;
    const unfinished = [...this.running].some(({ ended }) => !ended);
    if (!this.anyTest) throw this.giveUp("a test starts");
    if (unfinished || this.accounts.hasUnjudged({ inTests: true }))
      throw this.giveUp("a test ends");
    // A fallback learns of the end from a hook of its own, which may run after this one.
    if (!lifecycle.limits && lifecycle.phase() !== "afterAll") throw this.giveUp("a hook runs");
  }

  afterFile(): void {
    if (this.runner.file.scope.ended) return;
    if (this.testsOver || this.accounts.hasUnjudged()) throw this.giveUp("the file ends");
  }

  /** Returns whether the exit code must be a failure's. */
  atExit(): boolean {
    if (!this.accounts.hasUnjudged()) return false;
    platform.writeNow?.(
      "mock-console-kit: the process is exiting before the watch has judged the unexpected calls " +
        `above, so it fails the run. Either the code called process.exit, or ${this.unsupported}\n`,
    );
    return true;
  }

  private get unsupported(): string {
    const { name } = this.runner;
    return `this ${name} is not one that it can follow. Upgrade mock-console-kit, or go back to an earlier ${name}.`;
  }

  private giveUp(event: string): Error {
    const calls = inOrder(this.accounts.abandon());
    const listing = listRows(fold(calls), 0, { maxRows: Infinity, whole: () => true });
    const message = paragraphs(
      [`mock-console-kit: the watch was not told when ${event}, so ${this.unsupported}`],
      calls.length ? ["These unexpected calls had no verdict:", ...listing] : [],
    );
    return errorAt(message, "");
  }
}
