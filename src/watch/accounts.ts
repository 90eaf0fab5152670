import { type Call, inOrder } from "../core/call/call";
import { countOmitted, RECORD_LIMIT } from "../core/call/call-log";
import { isLive } from "../core/call/live";
import { isSilenced } from "../core/intercept/jest-console";
import type { Scope, Test } from "../core/scope/scope";
import { fold, omittedNote } from "../failure/call-list";
import { platform } from "../platform/platform";
import { entryOf, render, titleEntry } from "../runners/held-lines";
import type { Runner } from "../runners/runner";
import type { BaselineSettings } from "../report/baseline/settings";
import { FileBaseline } from "./file-baseline";
import { Account, isExcused } from "./account";
import { failureOf, listed } from "./failure";
import { quoted } from "./occasions";
import type { Policy } from "./policy";
import { RecentLines } from "./recent-lines";

/** Keeps an account for each scope that has calls, and judges it and prints its lines as it ends. */
export class Accounts {
  /** Whether we are printing, so that what is written is not the test's. */
  printing = false;
  private readonly open = new Map<Scope, Account>();
  /** What failed an attempt. If a retry passes, the runner never shows it. */
  private readonly retried = new WeakMap<Test, Call[]>();
  private readonly recent = new RecentLines();
  private baseline: FileBaseline | undefined;
  private readonly live = isLive();

  constructor(
    private readonly runner: Runner,
    private readonly policy: () => Policy,
  ) {
    runner.file.scope.afterVerdict(() => this.baseline?.finish());
    runner.file.onLoadFailure = () => {
      this.baseline = undefined;
      const { printable, guilty } = this.of(undefined);
      this.open.clear();
      this.print(
        "Console output before the file failed to load",
        inOrder([...printable, ...guilty]),
      );
    };
  }

  /** A test's account. A call that has no test, or comes after its end, goes to the file's. */
  of(test: Test | undefined): Account {
    const scope = test && !test.ended ? test : this.runner.file.scope;
    const known = this.open.get(scope);
    if (known) return known;
    const account = new Account();
    this.open.set(scope, account);
    scope.verdict = (failed) => this.judge(scope, account, failed);
    return account;
  }

  /** The same baseline, given again, keeps what has been counted. */
  useBaseline(settings: BaselineSettings | undefined): void {
    if (JSON.stringify(settings) === JSON.stringify(this.baseline?.settings)) return;
    this.baseline = settings && new FileBaseline(settings, this.runner);
  }

  /** A call past the record limit cannot wait for its test to end before it asks the baseline. */
  allowsAtOnce(call: Call, account: Account): boolean {
    const full = account.unexpected.calls.length >= RECORD_LIMIT;
    return full && !isExcused(call) && this.baseline!.take(call, undefined);
  }

  testStarted(test: Test): void {
    if (test.previous) this.baseline?.giveBack(test.previous);
    const calls = test.previous && this.retried.get(test.previous);
    if (calls) this.print(`Unexpected calls in an earlier attempt at ${quoted(test)}`, calls, test);
  }

  suiteRetried(order: number): void {
    const calls = this.of(undefined).dropSince(order);
    this.print("Unexpected calls in an earlier attempt at a describe", listed(fold(calls)));
  }

  /** Prints the lines of the test that threw or, where that is unknown, of all that may have. */
  uncaught(): void {
    const culprit = this.runner.lifecycle.tracedTest?.();
    if (culprit && !culprit.ended) return void (this.of(culprit).mustPrint = true);
    for (const { scope, calls } of this.recent.take(culprit)) {
      this.print(`${this.titleOf(scope)}, which came before an uncaught error`, calls);
    }
    // What a test that has ended logs goes to the file's account.
    const suspects = culprit ? [this.of(undefined)] : this.open.values();
    for (const account of suspects) account.mustPrint = true;
  }

  /** No runner prints anything now, and no scope will end. */
  exit(): void {
    if (this.live || isSilenced()) return;
    for (const [scope, { printable, guilty }] of this.open) {
      const calls = inOrder([...printable, ...guilty]);
      const title = titleEntry(`${this.titleOf(scope)}, before the process exited`);
      if (calls.length) platform.writeNow?.(`${render([title, ...calls.map(entryOf)])}\n`);
    }
  }

  private judge(scope: Scope, account: Account, failed: boolean): unknown[] {
    this.open.delete(scope);
    const test = this.testOf(scope);
    const beyond = this.beyondBaseline(account, test);
    const failure = failureOf(account, {
      preamble: (calls) => account.fault.attempt(() => this.policy().preamble?.(calls)),
      expects: this.runner.expects,
      outsideTests: this.policy().outsideTests,
      postscript: beyond.length ? this.baseline!.explain(beyond) : [],
    });
    const errors = [...(failure ? [failure] : []), ...account.fault.take()];
    if (test && failure) this.retried.set(test, listed(fold(account.guilty)));
    if (failed || errors.length || account.mustPrint) {
      const omitted = countOmitted([account.held]);
      const title = this.titleOf(scope) + (omitted ? ` (${omittedNote(omitted)})` : "");
      this.print(title, account.printable, test);
    } else {
      this.recent.keep(scope, account.printable);
    }
    account.close();
    return errors;
  }

  /** Excuses the calls that the baseline allows, and returns those that it does not. */
  private beyondBaseline(account: Account, test: Test | undefined): Call[] {
    const { baseline } = this;
    if (!baseline) return [];
    const asked = account.guilty.filter((call) => account.allowable.has(call));
    const beyond = asked.filter((call) => !baseline.take(call, test));
    const refused = new Set(beyond);
    for (const call of asked) if (!refused.has(call)) call.occurrence.excused = true;
    return beyond;
  }

  private testOf(scope: Scope): Test | undefined {
    return scope === this.runner.file.scope ? undefined : (scope as Test);
  }

  private titleOf(scope: Scope): string {
    const test = this.testOf(scope);
    return `Console output ${test ? `of ${quoted(test)}` : "outside any test"}`;
  }

  private print(title: string, calls: readonly Call[], test?: Test): void {
    if (!calls.length || this.live) return;
    this.printing = true;
    try {
      this.runner.output.print(title, calls, test);
    } finally {
      this.printing = false;
    }
  }
}
