import type { Call } from "../core/call/call";
import { countOmitted } from "../core/call/call-log";
import { isLive } from "../core/call/live";
import { isSilenced } from "../core/intercept/jest-console";
import { isTest, quoted, type Scope, type Test } from "../core/scope/scope";
import { fold, omittedNote } from "../failure/call-list";
import { errorAt, messageOf } from "../support/error";
import { onDemand } from "../platform/on-demand";
import { platform } from "../platform/platform";
import { logEntryOf, render, titledEntries } from "../failure/held-lines";
import type { Runner } from "../run/runner";
import { Account } from "./account";
import type { Failure, Framing } from "./failure";
import { onHang } from "./hangs";
import type { Policy } from "./policy";
import { RecentLines } from "./recent-lines";

const NOT_FORGIVEN =
  "An earlier attempt failed on nothing but the calls below. A retry does not forgive them, " +
  "since many warnings come only once in a process.";

function failureOf(account: Account, framing: Framing): Failure | undefined {
  try {
    return onDemand<typeof import("./failure")>("failure-text").failureOf(account, framing);
  } catch (cause) {
    // The verdict must reach the runner even without its text.
    const { guilty } = account;
    const error = new Error(`Unexpected console calls have failed this test. ${messageOf(cause)}`);
    return { error, listed: guilty, unlisted: { title: "Unexpected calls", calls: guilty } };
  }
}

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
  /** What failed an attempt that had nothing else wrong with it. */
  private readonly unforgiven = new WeakMap<Test, Error>();
  private readonly recent = new RecentLines();
  private readonly live = isLive();

  constructor(
    private readonly runner: Runner,
    private readonly policy: () => Policy,
  ) {
    const { run } = runner;
    run.listen({
      testOpened: (test) => this.recallEarlierAttempt(test),
      retried: (order) => this.forgiveDescribe(order),
      loadFailed: () => {
        const { all } = this.of(undefined);
        this.open.clear();
        this.print("Console output before the file failed to load", all);
      },
    });
    onHang(run, (scope) => this.stopHolding(scope));
  }

  /** A test's account. A call that has no test, or comes after its end, goes to the file's. */
  of(test: Test | undefined): Account {
    const scope = test && !test.ended ? test : this.runner.run.root;
    const known = this.open.get(scope);
    if (known) return known;
    return this.keepOpen(scope, new Account());
  }

  /** Prints past the runner, which may never get to it. */
  printNow(title: string, calls: readonly Call[]): void {
    if (!calls.length || this.live || isSilenced()) return;
    for (const { occurrence } of calls) occurrence.printedLive = true;
    if (platform.writeNow)
      platform.writeNow(`${render(title ? titledEntries(title, calls) : calls.map(logEntryOf))}\n`);
    else this.print(title, calls);
  }

  /** Judges the calls so far that belong to no test, and starts afresh. */
  settleFile(failed: boolean): unknown[] {
    const scope = this.runner.run.root;
    const errors = scope.judge(failed);
    this.open.delete(scope);
    scope.verdict = undefined;
    return errors;
  }

  /** Prints the lines of the test that threw or, where that is unknown, of all that may have. */
  uncaught(): void {
    const culprit = this.testOf(this.runner.run.trace());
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
    for (const [scope, { all }] of this.open)
      this.printNow(`${this.titleOf(scope)}, before the process exited`, all);
  }

  private stopHolding(scope: Scope): void {
    const account = this.of(this.testOf(scope));
    account.hangs = true;
    this.printNow(`${this.titleOf(scope)}, which is still running`, account.all);
  }

  /** Many warnings come once in a process, so a quiet retry says nothing about them. */
  private recallEarlierAttempt(test: Test): void {
    const { previous } = test;
    if (!previous) return;
    const failure = this.unforgiven.get(previous);
    if (failure) {
      this.unforgiven.set(test, failure);
      // With an account, it gets a verdict.
      this.of(test);
    } else {
      const calls = this.retried.get(previous) ?? [];
      this.print(`Unexpected calls in an earlier attempt at ${quoted(test)}`, calls, test);
    }
  }

  private forgiveDescribe(order: number): void {
    const calls = this.of(undefined).dropSince(order);
    this.print(
      "Unexpected calls in an earlier attempt at a describe",
      fold(calls).map(([first]) => first!),
    );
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
    const failure =
      account.guilty.length || account.unexpected.omitted.size
        ? failureOf(account, {
            preamble: (calls) => account.fault.attempt(() => this.policy().preamble?.(calls)),
            runner: this.runner,
            ruleAdvice: this.policy().ruleAdvice,
            rootDir: this.runner.project().rootDir,
            postscript,
          })
        : undefined;
    const errors = [...this.errorsFor(test, failure, failed), ...account.fault.take()];
    if (failed || errors.length || account.mustPrint) {
      const omitted = countOmitted([account.held]);
      const title = this.titleOf(scope) + (omitted ? ` (${omittedNote(omitted)})` : "");
      this.print(title, account.printable, test);
      if (failure) this.print(failure.unlisted.title, failure.unlisted.calls, test);
    } else if (scope.ended) this.recent.keep(scope, account.printable);
    else {
      // An early verdict: the test's cleanup may fail yet.
      this.keepOpen(scope, account);
      return [];
    }
    account.close();
    return errors;
  }

  /** This attempt's failure or, where it has none, that of an earlier attempt. */
  private errorsFor(
    test: Test | undefined,
    failure: Failure | undefined,
    failed: boolean,
  ): Error[] {
    if (test && failure) {
      this.retried.set(test, failure.listed);
      if (!failed) this.unforgiven.set(test, failure.error);
    }
    if (failure) return [failure.error];
    const earlier = test?.previous && !failed && this.unforgiven.get(test.previous);
    if (!earlier) return [];
    const frames = earlier.stack!.slice(`Error: ${earlier.message}\n`.length);
    return [errorAt(`${NOT_FORGIVEN}\n\n${earlier.message}`, frames)];
  }

  private testOf(scope: Scope | undefined): Test | undefined {
    return isTest(scope) ? scope : undefined;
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
