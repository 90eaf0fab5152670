import type { Capture } from "../capture/capture";
import { startCapture } from "../capture/start";
import type { Call } from "../core/call/call";
import { isSilentLevel, type Level, levelsOf } from "../core/call/levels";
import { isLive, printLive } from "../core/call/live";
import { owners, wrappers } from "../core/call/origin";
import { intercept, type Interception } from "../core/intercept/intercept";
import { currentTest, type Scope, type Test } from "../core/scope/scope";
import { type Watched, watched } from "../core/scope/watched";
import { getOrCreate } from "../core/support/maps";
import { refuse } from "../core/support/misuse";
import { shared } from "../core/support/shared";
import { IN_TESTS } from "../runners/equality";
import type { Runner, RunObserver } from "../runners/runner";
import type { Account } from "./account";
import { Accounts } from "./accounts";
import { onCrash } from "./crashes";
import { Occasions } from "./occasions";
import { Guard } from "./guard/guard";
import type { Decision, Policy, Setting } from "./policy";

const PASS: Decision = { fail: false, print: "always" };

/** Listens to one file's output, and decides what becomes of each call. */
class Watch implements RunObserver {
  private readonly accounts: Accounts;
  private readonly guard: Guard;
  private readonly occasions: Occasions;
  private readonly live = isLive();
  private readonly consoleLevels = levelsOf(console);
  private readonly captures: Capture[] = [];
  private deciding = false;

  constructor(
    private readonly where: string,
    private readonly runner: Runner,
    private policy: Policy,
  ) {
    const { file } = runner;
    const accounts = (this.accounts = new Accounts(runner, () => this.policy));
    this.guard = new Guard(runner, {
      listen: (target, levels) => this.listen(target, levels),
      fails: (level) => this.policy.failOn.includes(level),
      onMuted: (call) => this.noteMuted(call),
    });
    this.occasions = new Occasions(runner.lifecycle);
    file.observer = this;
    watched().current = () => this.view();
    onCrash(runner, { uncaught: () => accounts.uncaught(), exit: () => accounts.exit() });
    file.scope.onEnd(() => {
      this.noteRuleUse();
      for (const capture of this.captures) capture.remove();
      watched().current = owners().ask = undefined;
    });
  }

  usePolicy(policy: Policy): void {
    this.accounts.useBaseline(policy.baseline);
    this.noteRuleUse();
    for (const capture of this.captures.splice(0)) capture.remove();
    for (const level of policy.capture ?? []) {
      this.captures.push(
        startCapture(this.where, level, {
          longLived: true,
          spyFor: () => undefined,
          handle: (call, prints, pass) => (prints ? this.handle(call, pass) : undefined),
        }),
      );
    }
    this.guard.guardCaptures(this.captures);
    this.policy = policy;
    wrappers().includes = policy.isWrapper;
    const { ownerStack } = policy;
    owners().ask = ownerStack && (() => this.accounts.of(currentTest()).fault.attempt(ownerStack));
  }

  testStarted(test: Test): void {
    this.guard.testStarted(test);
    this.accounts.testStarted(test);
  }

  stepStarted(step: "hook" | "body"): void {
    this.guard.stepStarted(step);
    this.occasions.stepStarted(step);
  }

  suiteStarted(suite: Scope): void {
    this.guard.suiteEntered(suite, true);
  }

  suiteResumed(suite: Scope): void {
    this.guard.suiteEntered(suite, false);
  }

  suiteRetried(order: number): void {
    this.accounts.suiteRetried(order);
  }

  private listen(target: object, levels: readonly Level[]): Interception {
    const interception = intercept(this.where, target, {
      levels,
      longLived: true,
      // On a plain function, `spyOn` makes a spy of its own, which can be restored cleanly.
      spyFor: () => undefined,
      handle: (call, beneath) => this.handle(call, () => beneath.pass(call)),
    });
    this.runner.file.scope.afterVerdict(() => interception.remove());
    return interception;
  }

  /** What the matchers see of the running test. */
  private view(): Watched {
    const { guard, captures } = this;
    guard.notice();
    const { unexpected, logs, fault } = this.accounts.of(currentTest());
    const levels = [
      ...this.consoleLevels.filter((level) => this.records(level)),
      ...captures.map(({ level }) => level),
    ];
    return { levels, unexpected, logs, fault, isDeafTo: (level) => guard.isDeafTo(level) };
  }

  private records(level: Level): boolean {
    return !isSilentLevel(level) || this.policy.failOn.includes(level);
  }

  private noteRuleUse(): void {
    const rules = this.runner.output.collector?.collection.rules;
    if (rules) for (const [rule, used] of this.policy.ruleUse?.() ?? []) rules[rule] ||= used;
  }

  private noteMuted(call: Call): void {
    if (call.silent) return;
    call.occurrence.muted = true;
    const { collector } = this.runner.output;
    if (collector) collector.collection.muted++;
    this.accounts.of(call.occurrence.test ?? currentTest()).others.add(call);
  }

  private handle(call: Call, pass: () => unknown): unknown {
    const { file, output } = this.runner;
    // A rule that logs would otherwise be asked about its own call.
    if (this.deciding || this.accounts.printing || file.scope.ended) return pass();
    if (call.silent && (call.level === "assert" || !this.records(call.level))) {
      // The console would keep a timer whose end it never sees, and warn when the label is reused.
      const held = call.level === "time" && this.policy.print !== "always";
      return held ? undefined : pass();
    }

    const account = this.accounts.of(call.occurrence.test);
    this.deciding = true;
    try {
      if (this.live) printLive(call);
      const decision = this.decide(call, account);
      account.add(call, decision, this.occasions);
      if (decision.print !== "always") return output.collector?.withhold(call, decision.heading);
      output.collector?.count(call);
    } finally {
      this.deciding = false;
    }
    return pass();
  }

  private decide(call: Call, account: Account): Decision {
    const { policy } = this;
    const { test } = call.occurrence;
    // The test has failed and its lines are printed, so what `onTestFailed` logs follows them.
    if (test?.ended && this.runner.lifecycle.phase() === "reporting") {
      return { fail: false, print: policy.print === "never" ? "never" : "always" };
    }
    if (policy.skip && this.skips(test, account)) return PASS;
    const decided = account.fault.attempt(() => policy.decide(call));
    if (decided) return decided;
    const allowable = policy.baseline?.levels.includes(call.level);
    const fail =
      policy.failOn.includes(call.level) &&
      !(allowable && this.accounts.allowsAtOnce(call, account));
    return { fail, allowable, print: policy.print };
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
}

const watches = shared("watches", () => new WeakMap<Runner, Watch>());

/** Starts the watch on the running file, or replaces its policy. */
export function startWatch(
  where: string,
  runner: Runner | undefined,
  makePolicy: (setting: Setting) => Policy,
): void {
  const policy = makePolicy({
    testPath: runner?.file.path ?? "",
    rootDir: () => runner?.project().rootDir ?? "",
    dialect: runner?.dialect ?? IN_TESTS,
  });
  if (!runner || runner.file.scope.ended) {
    refuse(
      where,
      "no test runner is active. Call it from a file in Jest's setupFilesAfterEnv or Vitest's " +
        "setupFiles, and import it from that runner's entry.",
    );
  }
  getOrCreate(watches(), runner, () => new Watch(where, runner, policy)).usePolicy(policy);
}
