import type { Capture } from "../core/capture/capture";
import { startCapture } from "../core/capture/start";
import type { Call } from "../core/call/call";
import { isCapturedLevel, isSilentLevel, type Level, levelsOf } from "../core/call/levels";
import { isLive, printLive } from "../core/call/live";
import { owners, wrappers } from "../core/call/origin";
import type { Beneath } from "../core/intercept/beneath";
import { intercept, type Interception } from "../core/intercept/intercept";
import { currentTest, type Lifetime, Scope, type Test } from "../core/scope/scope";
import { type Watched, watched } from "../core/scope/watched";
import { getOrCreate } from "../support/maps";
import { refuse } from "../support/misuse";
import { shared } from "../support/shared";
import { platform } from "../platform/platform";
import { wrongEntry } from "../runners/detect";
import type { Runner, RunObserver } from "../run/runner";
import { Accounts } from "./accounts";
import { Audit } from "./audit";
import { onCrash } from "./crashes";
import { announceFallback } from "./fallback-notice";
import { askEarlierWrapper } from "./guard/earlier-wrapper";
import { decide } from "./decide";
import { isHostMessage } from "./host-messages";
import type { OnDemand } from "./on-demand";
import { type InForce, type MakePolicy, Policies, surroundingsOf } from "./policies";
import { Timings } from "./timing";
import { Guard } from "./guard/guard";
import type { Policy } from "./policy";
import { followStreamStubs } from "./stream-stubs";

/** Listens to a run's output, and decides what becomes of each call. */
class FileWatch implements RunObserver {
  private readonly accounts: Accounts;
  /** Only a process's own console can be displaced. */
  private readonly guard: Guard | undefined;
  private readonly timings: Timings;
  private readonly audit: Audit;
  private readonly live = isLive();
  private readonly levels: readonly Level[];
  private readonly captures: Capture[] = [];
  private readonly showToStubs: ((call: Call, pass: () => unknown) => void) | undefined;
  private inForce: InForce;
  private deciding = false;
  private testsBegun = false;

  constructor(
    private readonly where: string,
    private readonly runner: Runner,
    readonly policies: Policies,
    { failureOf }: OnDemand,
  ) {
    const { file, pageConsole } = runner;
    this.inForce = policies.current;
    this.accounts = new Accounts(runner, () => this.policy, failureOf);
    this.timings = new Timings(runner.lifecycle, () =>
      file.path === runner.project().rootDir ? undefined : file.path,
    );
    this.audit = new Audit(runner, this.accounts);
    // Later on, it is too late to add a hook.
    if (runner.lifecycle.phase() === "import") runner.framework?.runFinalChecks(this.audit);
    announceFallback(runner);
    this.levels = pageConsole?.levels ?? levelsOf(console);
    if (platform.hasProcess && !pageConsole && runner.layout !== "sandboxed")
      this.showToStubs = followStreamStubs();
    if (pageConsole) this.listen(pageConsole.target, pageConsole.levels);
    else {
      this.guard = new Guard(runner, {
        listen: (target, levels) => this.listen(target, levels),
        fails: (level) => this.policy.failOn.includes(level),
        onMuted: (call) => this.noteMuted(call),
      });
      this.listenForCrashes();
    }
    file.observer = this;
    watched().current = () => this.view();
    file.scope.onEnd(() => {
      for (const capture of this.captures) capture.remove();
      watched().current = owners().ask = undefined;
      if (!file.loadFailed && !this.accounts.abandoned)
        for (const step of policies.closingSteps()) file.scope.afterVerdict(step);
    });
  }

  /** Puts the current file's policy in force. */
  pathChanged(): void {
    const { policy } = (this.inForce = this.policies.current);
    const { capture: levels = [], ownerStack } = policy;
    if (levels.join() !== this.captures.map(({ level }) => level).join()) this.capture(levels);
    wrappers().includes = policy.isWrapper;
    owners().ask = ownerStack && (() => this.accounts.of(currentTest()).fault.attempt(ownerStack));
  }

  testStarted(test: Test): void {
    // node:test and Mocha add their listeners only once they have tests to run.
    if (!this.testsBegun && this.guard) this.listenForCrashes();
    this.testsBegun = true;
    this.audit.testStarted();
    this.guard?.testStarted(test);
    if (test.previous) this.inForce.baseline?.giveBack(test.previous);
    this.accounts.testStarted(test);
  }

  stepStarted(step: "hook" | "body"): void {
    this.guard?.stepStarted(step);
    this.timings.stepStarted(step);
    this.audit.stepStarted();
  }

  suiteStarted(suite: Scope): void {
    this.guard?.suiteStarted(suite);
  }

  suiteResumed(suite: Lifetime): void {
    this.guard?.suiteResumed(suite);
  }

  suiteRetried(order: number): void {
    this.accounts.suiteRetried(order);
  }

  runPaused(failed: boolean): unknown[] {
    this.guard?.notice();
    const errors = this.accounts.settleFile(failed);
    const closing = new Scope();
    for (const step of this.policies.closingSteps()) closing.afterVerdict(step);
    return [...errors, ...closing.end(failed)];
  }

  /** Takes calls that have printed already. */
  judgeEarlier(calls: readonly Call[]): void {
    for (const call of calls) this.handle(call, () => undefined);
  }

  private get policy(): Policy {
    return this.inForce.policy;
  }

  private listenForCrashes(): void {
    const { accounts, audit } = this;
    onCrash(this.runner, {
      uncaught: () => accounts.uncaught(),
      exit(code) {
        accounts.exit();
        return !code && audit.atExit();
      },
    });
  }

  private capture(levels: readonly Level[]): void {
    for (const capture of this.captures.splice(0)) capture.remove();
    for (const level of levels) {
      this.captures.push(
        startCapture(this.where, level, {
          longLived: true,
          spyFor: () => undefined,
          handle: (call, prints, pass) => (prints ? this.handle(call, pass) : undefined),
        }),
      );
    }
    this.guard?.guardCaptures(this.captures);
  }

  private listen(target: object, levels: readonly Level[]): Interception {
    const interception = intercept(this.where, target, {
      levels,
      longLived: true,
      // On a plain function, `spyOn` makes a spy of its own, which can be restored cleanly.
      spyFor: () => undefined,
      handle: (call, beneath) => this.handleOnConsole(call, beneath),
    });
    this.runner.file.scope.afterVerdict(() => interception.remove());
    return interception;
  }

  /** What the matchers see of the running test. */
  private view(): Watched {
    const { guard, captures } = this;
    guard?.notice();
    const { unexpected, logs, fault } = this.accounts.of(currentTest());
    const levels = [
      ...this.levels.filter((level) => this.records(level)),
      ...captures.map(({ level }) => level),
    ];
    return {
      levels,
      unexpected,
      logs,
      fault,
      mayHaveMissed: (level) => guard?.mayHaveMissed(level) === true,
    };
  }

  private records(level: Level): boolean {
    return !isSilentLevel(level) || this.policy.failOn.includes(level);
  }

  private noteMuted(call: Call): void {
    if (call.silent) return;
    call.occurrence.muted = true;
    const { collector } = this.runner.output;
    if (collector) collector.collection.muted++;
    this.accounts.of(call.occurrence.test ?? currentTest()).others.add(call);
  }

  private handleOnConsole(call: Call, beneath: Beneath): unknown {
    if (this.guard?.isReplaced(call.level)) call.occurrence.readByStub = true;
    const asks = this.guard && !call.silent && !this.standsAside;
    const earlier = asks ? askEarlierWrapper(call, beneath) : undefined;
    if (!earlier) return this.handle(call, () => beneath.pass(call));
    if (earlier.printed) this.handle(call, () => beneath.passTo(earlier.release, call));
    else this.noteMuted(call);
    return earlier.result;
  }

  /** A rule that logs would otherwise be asked about its own call. */
  private get standsAside(): boolean {
    const { ended, dormant } = this.runner.file.scope;
    return this.deciding || this.accounts.printing || ended || dormant;
  }

  private handle(call: Call, pass: () => unknown): unknown {
    const { output } = this.runner;
    if (this.standsAside || isHostMessage(call)) return pass();
    if (call.silent && (call.level === "assert" || !this.records(call.level))) {
      // The console would keep a timer whose end it never sees, and warn when the label is reused.
      const held = call.level === "time" && this.policy.print !== "always";
      return held ? undefined : pass();
    }

    const account = this.accounts.of(call.occurrence.test);
    this.deciding = true;
    try {
      if (this.live) printLive(call);
      const decision = decide(call, account, this.inForce, this.runner);
      account.add(call, decision, this.timings);
      if (decision.print !== "always") {
        if (!isCapturedLevel(call.level)) this.showToStubs?.(call, pass);
        return output.collector?.withhold(call, decision.heading);
      }
      output.collector?.count(call);
    } finally {
      this.deciding = false;
    }
    return pass();
  }
}

const watches = shared("watches", () => new WeakMap<Runner, FileWatch>());

/** Starts the watch on the running file, or replaces its policy. */
export function startWatchWith(
  onDemand: OnDemand,
  where: string,
  runner: Runner | undefined,
  makePolicy: MakePolicy,
): void {
  if (!runner || runner.file.scope.ended) {
    makePolicy(surroundingsOf(undefined));
    refuse(where, wrongEntry());
  }
  const policies = watches().get(runner)?.policies ?? new Policies(runner, onDemand);
  policies.set(makePolicy);
  getOrCreate(
    watches(),
    runner,
    () => new FileWatch(where, runner, policies, onDemand),
  ).pathChanged();
}

export function judgeEarlierCalls(runner: Runner, calls: readonly Call[]): void {
  watches().get(runner)?.judgeEarlier(calls);
}
