import { type Call, inOrder } from "../core/call/call";
import { countOmitted } from "../core/call/call-log";
import type { Beneath } from "../core/intercept/beneath";
import { intercept } from "../core/intercept/intercept";
import { isSilentLevel, type Level, levelsOf } from "../core/call/levels";
import { isLive, printLive } from "../core/call/live";
import { getOrCreate } from "../core/support/maps";
import { refuse } from "../core/support/misuse";
import { wrappers } from "../core/call/origin";
import { currentTest, type Scope, type Test } from "../core/scope/scope";
import { shared } from "../core/support/shared";
import { excerpt } from "../core/support/text";
import { watched } from "../core/scope/watched";
import { fold, omittedNote } from "../failure/call-list";
import type { Runner } from "../runners/runner";
import { Account } from "./account";
import { failureOf, IN_CLEANUP, listed } from "./failure";
import { Guard } from "./guard";
import type { Decision, Policy } from "./policy";

const PASS: Decision = { fail: false, print: "always" };
const OCCASIONS = {
  import: "at import",
  beforeAll: "in beforeAll",
  afterAll: "in afterAll",
  afterEach: "outside any test",
  test: "outside any test",
  between: "outside any test",
};

const quoted = ({ name }: Test): string => `"${excerpt(name, 200, 1)}"`;

/** Records every console call of one file, and judges each test and the file as they end. */
class Watch {
  private readonly accounts = new Map<Scope, Account>();
  /** What failed an attempt. If a retry passes, the runner never shows it. */
  private readonly retried = new WeakMap<Test, Call[]>();
  private readonly live = isLive();
  private readonly levels = levelsOf(console);
  private deciding = false;

  constructor(
    where: string,
    private readonly runner: Runner,
    public policy: Policy,
  ) {
    const interception = intercept(where, console, {
      levels: this.levels,
      // On a plain function, `spyOn` makes a spy of its own, which can be restored cleanly.
      spyFor: () => undefined,
      handle: this.handle.bind(this),
    });
    const guard = new Guard([...interception.patches.values()], runner);
    runner.file.onSuiteStart = () => guard.dropLeaks();
    runner.file.onTestStart = (test) => {
      guard.testStarted(test);
      const calls = test.previous && this.retried.get(test.previous);
      if (calls)
        this.print(`Unexpected calls in an earlier attempt at ${quoted(test)}`, calls, test);
    };
    watched().current = () => this.accountOf(currentTest());
    runner.file.scope.onEnd(() => {
      interception.remove();
      watched().current = undefined;
    });
  }

  private records(level: Level): boolean {
    return !isSilentLevel(level) || this.policy.failOn.includes(level);
  }

  private handle(call: Call, beneath: Beneath): unknown {
    // A rule that logs would otherwise be asked about its own call.
    if (this.deciding) return beneath.pass(call);
    if (call.silent && (call.level === "assert" || !this.records(call.level))) {
      // The console would keep a timer whose end it never sees, and warn when the label is reused.
      const held = call.level === "time" && this.policy.print !== "always";
      return held ? undefined : beneath.pass(call);
    }

    const account = this.accountOf(call.occurrence.test);
    this.deciding = true;
    try {
      if (this.live) printLive(call);
      const decision = this.decide(call, account);
      account.add(call, decision, () => this.occasionOf(call));
      if (decision.print !== "always") return this.runner.output.withhold?.(call, decision.heading);
    } finally {
      this.deciding = false;
    }
    return beneath.pass(call);
  }

  private decide(call: Call, account: Account): Decision {
    const { policy } = this;
    if (policy.skip && this.skips(call.occurrence.test, account)) return PASS;
    const decided = account.fault.attempt(() => policy.decide(call));
    return decided ?? { fail: policy.failOn.includes(call.level), print: policy.print };
  }

  private skips(test: Test | undefined, account: Account): boolean {
    const { policy } = this;
    const ask = (): boolean =>
      Boolean(
        account.fault.attempt(() =>
          policy.skip?.({ testName: test?.name ?? "", testPath: this.runner.file.path }),
        ),
      );
    // A late call goes to the file's account, but the answer is still its test's.
    if (test?.ended) return ask();
    if (account.skipping?.[0] !== policy) account.skipping = [policy, ask()];
    return account.skipping[1];
  }

  private occasionOf({ occurrence: { test } }: Call): string | undefined {
    if (test?.ended) return `made late, after the test ${quoted(test)} had ended`;
    const phase = this.runner.lifecycle.phase();
    if (!test) return OCCASIONS[phase];
    return phase === "afterEach" ? IN_CLEANUP : undefined;
  }

  private accountOf(test: Test | undefined): Account {
    const { file, lifecycle, output } = this.runner;
    const scope = test && !test.ended ? test : file.scope;
    const known = this.accounts.get(scope);
    if (known) return known;

    const account = new Account(this.levels.filter((level) => this.records(level)));
    this.accounts.set(scope, account);
    scope.verdict = (failed) => this.judge(scope === test ? test : undefined, account, failed);
    if (scope === file.scope && lifecycle.phase() === "import") {
      output.onLoadFailure(() => {
        const calls = inOrder([...account.printable, ...account.guilty]);
        this.print("Console output before the file failed to load", calls);
      });
    }
    return account;
  }

  private judge(test: Test | undefined, account: Account, failed: boolean): unknown[] {
    this.accounts.delete(test ?? this.runner.file.scope);
    const failure = failureOf(account, (calls) =>
      account.fault.attempt(() => this.policy.preamble?.(calls)),
    );
    const errors = [...(failure ? [failure] : []), ...account.fault.take()];
    if (test && failure) this.retried.set(test, listed(fold(account.guilty)));
    if (failed || errors.length) {
      const omittedCount = countOmitted([account.held]);
      const title = `Console output ${test ? `of ${quoted(test)}` : "outside any test"}`;
      this.print(
        omittedCount ? `${title} (${omittedNote(omittedCount)})` : title,
        account.printable,
        test,
      );
    }
    account.close();
    return errors;
  }

  private print(title: string, calls: readonly Call[], test?: Test): void {
    if (calls.length && !this.live) this.runner.output.print(title, calls, test);
  }
}

const watches = shared("watches", () => new WeakMap<Runner, { policy: Policy }>());

/** Starts the watch on the running file, or replaces its policy. */
export function startWatch(
  where: string,
  runner: Runner | undefined,
  makePolicy: (testPath: string) => Policy,
): void {
  const policy = makePolicy(runner?.file.path ?? "");
  if (!runner || runner.file.scope.ended) {
    refuse(
      where,
      "no test runner is active. Call it from a file in Jest's setupFilesAfterEnv or Vitest's " +
        "setupFiles, and import it from that runner's entry.",
    );
  }
  const watch = getOrCreate(watches(), runner, () => new Watch(where, runner, policy));
  watch.policy = policy;
  wrappers().includes = policy.isWrapper;
}
