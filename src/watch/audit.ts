import { inOrder } from "../core/call/call";
import { fold, listRows } from "../failure/call-list";
import { errorAt } from "../support/error";
import { paragraphs } from "../failure/paragraphs";
import { platform } from "../platform/platform";
import type { FinalChecks, Runner } from "../run/runner";
import type { Accounts } from "./accounts";

/**
 * An adapter leans on its runner's private parts, and misses events without a sound when they change.
 * This checks, from the runner's public hooks and at exit, that each call got its verdict.
 */
export class Audit implements FinalChecks {
  private anyTest = false;
  private testsOver = false;

  constructor(
    private readonly runner: Runner,
    private readonly accounts: Accounts,
  ) {
    runner.run.listen({ testOpened: () => void (this.anyTest = true) });
  }

  afterTests(): void {
    const { run, isFallback } = this.runner;
    if (run.root.ended) return;
    this.testsOver = true;
    if (!this.anyTest) throw this.giveUp("a test starts");
    if (run.running.size || this.accounts.hasUnjudged({ inTests: true }))
      throw this.giveUp("a test ends");
    // A fallback learns of the end from a hook of its own, which may run after this one.
    if (!isFallback && run.root.step !== "afterAll") throw this.giveUp("a hook runs");
  }

  afterFile(): void {
    if (this.runner.run.root.ended) return;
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
