import { type Call, inOrder } from "../core/call/call";
import { countOmitted } from "../core/call/call-log";
import { isLive } from "../core/call/live";
import { isSilenced } from "../core/intercept/jest-console";
import { quoted, type Scope, type Test } from "../core/scope/scope";
import { fold, omittedNote } from "../failure/call-list";
import { platform } from "../platform/platform";
import { render, titledEntries } from "../failure/held-lines";
import type { Runner } from "../run/runner";
import { Account } from "./account";
import type { OnDemand } from "./on-demand";
import type { Policy } from "./policy";
import { RecentLines } from "./recent-lines";

/** Excuses the calls that their baseline allows, and explains the first of the others. */
function applyBaselines({ guilty, allowable }: Account, test: Test | undefined): string[] {
  const beyond: Call[] = [];
  for (const call of guilty.filter((one) => allowable.has(one))) {
    if (allowable.get(call)!.take(call, test)) call.occurrence.excused = true;
    else beyond.push(call);
  }
  const baseline = beyond[0] && allowable.get(beyond[0]);
  return baseline?.explain(beyond.filter((call) => allowable.get(call) === baseline)) ?? [];
}

/** Keeps an account for each scope that has calls, and judges it and prints its lines as it ends. */
export class Accounts {
  /** Whether we are printing, so that what is written is not the test's. */
  printing = false;
  /** Set once the adapter is known to have failed, so that what was counted cannot be trusted. */
  abandoned = false;
  private readonly open = new Map<Scope, Account>();
  /** What failed an attempt. If a retry passes, the runner never shows it. */
  private readonly retried = new WeakMap<Test, readonly Call[]>();
  private readonly recent = new RecentLines();
  private readonly live = isLive();

  constructor(
    private readonly runner: Runner,
    private readonly policy: () => Policy,
    private readonly failureOf: OnDemand["failureOf"],
  ) {
    runner.file.onLoadFailure.push(() => {
      const { printable, guilty } = this.of(undefined);
      this.open.clear();
      this.print(
        "Console output before the file failed to load",
        inOrder([...printable, ...guilty]),
      );
    });
  }

  /** A test's account. A call that has no test, or comes after its end, goes to the file's. */
  of(test: Test | undefined): Account {
    const scope = test && !test.ended ? test : this.runner.file.scope;
    const known = this.open.get(scope);
    if (known) return known;
    return this.keepOpen(scope, new Account());
  }

  testStarted(test: Test): void {
    const calls = test.previous && this.retried.get(test.previous);
    if (calls) this.print(`Unexpected calls in an earlier attempt at ${quoted(test)}`, calls, test);
  }

  suiteRetried(order: number): void {
    const calls = this.of(undefined).dropSince(order);
    this.print(
      "Unexpected calls in an earlier attempt at a describe",
      fold(calls).map(([first]) => first!),
    );
  }

  /** Judges the calls so far that belong to no test, and starts afresh. */
  settleFile(failed: boolean): unknown[] {
    const { scope } = this.runner.file;
    const errors = scope.judge(failed);
    this.open.delete(scope);
    scope.verdict = undefined;
    return errors;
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

  /** Whether any unexpected call is still waiting for its verdict. */
  hasUnjudged({ inTests = false } = {}): boolean {
    return [...this.open].some(([scope, account]) => {
      const test = this.testOf(scope);
      if (inTests && !test) return false;
      applyBaselines(account, test);
      return account.guilty.length > 0;
    });
  }

  /** Prints all that is held, and hands over the unexpected calls, since no verdict will come. */
  abandon(): Call[] {
    const accounts = [...this.open];
    this.open.clear();
    this.abandoned = true;
    return accounts.flatMap(([scope, { printable, guilty }]) => {
      scope.verdict = undefined;
      this.print(this.titleOf(scope), printable);
      return guilty;
    });
  }

  /** No runner prints anything now, and no scope will end. */
  exit(): void {
    if (this.live || isSilenced()) return;
    for (const [scope, { printable, guilty }] of this.open) {
      const calls = inOrder([...printable, ...guilty]);
      const title = `${this.titleOf(scope)}, before the process exited`;
      if (calls.length) platform.writeNow?.(`${render(titledEntries(title, calls))}\n`);
    }
  }

  private keepOpen(scope: Scope, account: Account): Account {
    this.open.set(scope, account);
    scope.verdict = (failed) => this.judge(scope, account, failed);
    return account;
  }

  private judge(scope: Scope, account: Account, failed: boolean): unknown[] {
    this.open.delete(scope);
    const test = this.testOf(scope);
    const postscript = applyBaselines(account, test);
    const failure = account.unexpected.calls.length
      ? this.failureOf(account, {
          preamble: (calls) => account.fault.attempt(() => this.policy().preamble?.(calls)),
          runner: this.runner,
          ruleAdvice: this.policy().ruleAdvice,
          rootDir: this.runner.project().rootDir,
          postscript,
        })
      : undefined;
    const errors = [...(failure ? [failure.error] : []), ...account.fault.take()];
    if (test && failure) this.retried.set(test, failure.listed);
    if (failed || errors.length || account.mustPrint) {
      const omitted = countOmitted([account.held]);
      const title = this.titleOf(scope) + (omitted ? ` (${omittedNote(omitted)})` : "");
      this.print(title, account.printable, test);
      this.print(
        "Unexpected calls that the failure has no room for",
        failure?.unlisted ?? [],
        test,
      );
    } else if (scope.ended) this.recent.keep(scope, account.printable);
    else {
      // An early verdict: the test's cleanup may fail yet.
      this.keepOpen(scope, account);
      return [];
    }
    account.close();
    return errors;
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
