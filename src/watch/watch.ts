import type { Capture } from "../core/capture/capture";
import { startCapture } from "../core/capture/start";
import type { Call } from "../core/call/call";
import {
  isCapturedLevel,
  isSilentLevel,
  isStreamLevel,
  type Level,
  levelsOf,
} from "../core/call/levels";
import { isLive, printLive } from "../core/call/live";
import { owners, wrappers } from "../core/call/origin";
import type { Beneath } from "../core/intercept/beneath";
import { bypass } from "../core/intercept/forwarding";
import { intercept, type Interception } from "../core/intercept/intercept";
import { currentTest, Scope, type Test } from "../core/scope/scope";
import { type Watched, watched } from "../core/scope/watched";
import { getOrCreate } from "../support/maps";
import { shared } from "../support/shared";
import { platform } from "../platform/platform";
import type { Runner } from "../run/runner";
import { Accounts } from "./accounts";
import { Audit } from "./audit";
import { onCrash } from "./crashes";
import { announceFallback } from "./fallback-notice";
import { askEarlierWrapper } from "./guard/earlier-wrapper";
import { decide } from "./decide";
import { isHostMessage } from "./host-messages";
import { type InForce, type MakePolicy, Policies } from "./policies";
import { timingOf } from "./timing";
import { Guard } from "./guard/guard";
import { consoleCallIn } from "./guard/outlets";
import type { Decision, Policy } from "./policy";
import { followStreamStubs } from "./stream-stubs";

/** Listens to a run's output, and decides what becomes of each call. */
class Watch {
  private readonly accounts: Accounts;
  /** Only a process's own console can be displaced. */
  private readonly guard: Guard | undefined;
  private readonly audit: Audit;
  private readonly live = isLive();
  private readonly levels: readonly Level[];
  private readonly captures: Capture[] = [];
  private readonly showToStubs: ((call: Call, pass: () => unknown) => void) | undefined;
  private inForce: InForce;
  private path: string;
  private deciding = false;
  private testsBegun = false;

  constructor(
    private readonly where: string,
    private readonly runner: Runner,
    readonly policies: Policies,
  ) {
    const { run, pageConsole } = runner;
    this.inForce = policies.current;
    this.path = run.path;
    run.listen({
      testOpened: (test) => this.testOpened(test),
      changed: () => this.followPath(),
      paused: (failed) => this.pause(failed),
    });
    this.accounts = new Accounts(runner, () => this.policy);
    this.audit = new Audit(runner, this.accounts);
    // Later on, it is too late to add a hook.
    if (run.root.step === "define") runner.framework?.runFinalChecks(this.audit);
    announceFallback(runner);
    this.levels = pageConsole?.levels ?? levelsOf(console);
    if (platform.hasProcess && !pageConsole && runner.layout !== "sandboxed")
      this.showToStubs = followStreamStubs();
    if (pageConsole) this.listen(pageConsole.target, pageConsole.levels);
    else {
      this.guard = new Guard(runner, {
        listen: (target, levels) => this.listen(target, levels),
        fails: (level) => this.fails(level),
        onMuted: (call) => this.noteMuted(call),
      });
      this.listenForCrashes();
    }
    watched().current = () => this.view();
    run.root.onEnd(() => {
      for (const capture of this.captures) capture.remove();
      watched().current = owners().ask = undefined;
      if (!run.loadFailed && !this.accounts.abandoned)
        for (const step of policies.closingSteps()) run.root.afterVerdict(step);
    });
  }

  /** Puts the current file's policy in force. */
  applyPolicy(): void {
    const { policy } = (this.inForce = this.policies.current);
    const { capture: levels = [], ownerStack } = policy;
    this.path = this.runner.run.path;
    if (levels.join() !== this.captures.map(({ level }) => level).join()) this.capture(levels);
    wrappers().includes = policy.isWrapper;
    owners().ask = ownerStack && (() => this.accounts.of(currentTest()).fault.attempt(ownerStack));
  }

  /** Takes calls that have printed already. */
  judgeEarlier(calls: readonly Call[]): void {
    for (const call of calls) this.handle(call, () => undefined);
  }

  private followPath(): void {
    const { path, root } = this.runner.run;
    if (path !== this.path && !root.ended) this.applyPolicy();
  }

  private testOpened(test: Test): void {
    this.followPath();
    // node:test and Mocha add their listeners only once they have tests to run.
    if (!this.testsBegun && this.guard) this.listenForCrashes();
    this.testsBegun = true;
    if (test.previous) this.inForce.baseline?.giveBack(test.previous);
  }

  private pause(failed: boolean): unknown[] {
    const errors = this.accounts.settleFile(failed);
    const closing = new Scope();
    for (const step of this.policies.closingSteps()) closing.afterVerdict(step);
    // The next run counts afresh.
    this.path = "";
    return [...errors, ...closing.end(failed)];
  }

  private fails(level: Level): boolean {
    return this.policy.failOn.includes(level);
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
          handle: (call, prints, pass) => (prints ? this.handleWrite(call, pass) : undefined),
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
    this.runner.run.root.afterVerdict(() => interception.remove());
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
    return !isSilentLevel(level) || this.fails(level);
  }

  private noteMuted(call: Call): void {
    if (call.silent) return;
    call.occurrence.muted = true;
    const { collector } = this.runner.output;
    if (collector) collector.collection.muted++;
    this.accounts.of(call.occurrence.test ?? currentTest()).others.add(call);
  }

  /** A console that writes to a captured stream is left to the guard where its level would fail. */
  private handleWrite(call: Call, pass: () => unknown): unknown {
    const level = isStreamLevel(call.level) && consoleCallIn(call.occurrence.origin.sites)?.level;
    if (!level) return this.handle(call, pass);
    return this.fails(level) && !this.fails(call.level)
      ? pass()
      : this.handle(call, () => bypass(console, pass));
  }

  private handleOnConsole(call: Call, beneath: Beneath): unknown {
    const replaced =
      !call.silent && !this.fails(call.level) && this.guard?.replacedLevel(call.occurrence.entry);
    if (replaced) return this.handle(call.with([call.rawText], replaced), () => beneath.pass(call));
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
    const { root, paused } = this.runner.run;
    return this.deciding || this.accounts.printing || root.ended || paused;
  }

  /** A line that was held for a failure of which we never hear would be lost. */
  private printable<T extends Decision>(decision: T): T {
    const { missesLoadFailure, run } = this.runner;
    const isAtRisk = missesLoadFailure && run.root.step === "define";
    return isAtRisk && decision.print === "on-failure"
      ? { ...decision, print: "always" }
      : decision;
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
      const decision = this.printable(decide(call, account, this.inForce, this.path));
      account.add(call, decision, () => timingOf(call, this.runner));
      if (account.hangs && decision.print === "on-failure") this.accounts.printNow("", [call]);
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

const watches = shared("watches", () => new WeakMap<Runner, Watch>());

/** Starts the watch on the running file, or replaces its policy. */
export function startWatchOn(where: string, runner: Runner, makePolicy: MakePolicy): void {
  const policies = watches().get(runner)?.policies ?? new Policies(runner);
  policies.set(makePolicy);
  runner.onWatchStart?.((next) => startWatchOn(where, next, makePolicy));
  getOrCreate(watches(), runner, () => new Watch(where, runner, policies)).applyPolicy();
}

export function judgeEarlierCalls(runner: Runner, calls: readonly Call[]): void {
  watches().get(runner)?.judgeEarlier(calls);
}
