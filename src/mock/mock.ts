import { startCapture } from "../core/capture/start";
import type { Call } from "../core/call/call";
import { intercept, type Interception } from "../core/intercept/intercept";
import { isCapturedLevel, isSilentLevel, isStreamLevel, type Level } from "../core/call/levels";
import { isLive, printLive } from "../core/call/live";
import { isDisplaced } from "../core/intercept/pass-through";
import type { Method, Patch } from "../core/intercept/patch";
import { currentTest, type Test } from "../core/scope/scope";
import { callsOf, isSpy, type Spy } from "../core/intercept/spy";
import { currentScope } from "../run/runner";
import { createSpy } from "../run/create-spy";
import { MockRecording } from "./mock-recording";
import { followOtherLevels } from "./other-levels";
import { printable } from "./printable";
import { type KnownMock, mocks } from "./registry";
import type { Settings } from "./settings";
import { Waiting } from "./waiting";

function spyName(level: Level): string {
  if (isStreamLevel(level)) return `${level}.write`;
  return isCapturedLevel(level) ? level : `console.${level}`;
}

/** The working part of a mock: its spies, its place on the console, and its lifetime. */
export class Mock implements KnownMock {
  readonly recording: MockRecording;
  readonly waiting: Waiting;
  readonly test: Test | undefined = currentTest();
  private readonly scope = currentScope();
  private readonly spies = new Map<Level, Spy>();
  private readonly interceptions: Interception[] = [];
  /** By level, the patch on the function that the program calls. */
  private readonly sources = new Map<Level, Patch>();
  private readonly live = isLive();
  private matching = false;

  /** `verify` runs once the console is back. */
  constructor(
    where: string,
    private readonly settings: Settings,
    private readonly verify: (() => void) | undefined,
  ) {
    const { levels, implied, implementations } = settings;
    const recorded = levels.filter((level) => !(isSilentLevel(level) && implied.includes(level)));
    this.recording = new MockRecording(recorded, settings);
    this.recording.mayHaveMissed = (level) => this.mayHaveMissed(level);
    this.waiting = new Waiting(this.recording);

    for (const level of levels) {
      const own = implementations[level];
      const spy = isSpy(own) ? own : createSpy();
      if (spy !== own) spy.mockName(spyName(level));
      this.spies.set(level, spy);
    }
    try {
      this.install(where);
    } catch (error) {
      this.uninstall();
      throw error;
    }
    mocks().active.add(this);
    this.scope?.onEnd(() => this.restore());
  }

  /** Whether this mock is for the calls of that test. Concurrent tests do not share theirs. */
  serves(test: Test | undefined): boolean {
    const own = this.test;
    if (this.scope?.dormant) return false;
    if (!own || !test || test.isWithin(own) || own.ended || test.ended) return true;
    return !own.concurrent && !test.concurrent;
  }

  clear(): void {
    this.recording.clear();
    for (const spy of this.spies.values()) spy.mockClear();
  }

  restore({ check = true } = {}): void {
    if (!mocks().active.delete(this)) return;
    const { recording } = this;
    const displaced = [...this.sources.keys()].filter((level) => this.mayHaveMissed(level));
    recording.mayHaveMissed = (level) => displaced.includes(level);
    this.uninstall();
    recording.restored = true;
    recording.streams.stop();
    this.waiting.close();
    if (!check) return;
    // With no runner entry, this is the last chance to raise a predicate's error.
    if (!currentScope()) recording.fault.raise();
    this.verify?.();
  }

  private install(where: string): void {
    const { levels } = this.settings;
    const spyFor = (level: Level): Spy | undefined => this.spies.get(level);
    if (this.settings.followsOtherLevels) {
      const isOurs = (call: Call): boolean => !this.matching && this.serves(call.occurrence.test);
      const others = followOtherLevels(where, this.recording, isOurs);
      this.interceptions.push(others);
      for (const [level, patch] of others.patches) this.sources.set(level, patch);
    }
    const onConsole = intercept(where, console, {
      levels: levels.filter((level) => !isCapturedLevel(level)),
      spyFor,
      handle: (call, beneath) =>
        this.handle(call, this.records(call), () => beneath.pass(printable(call))),
    });
    this.interceptions.push(onConsole);
    for (const [level, patch] of onConsole.patches) {
      if (this.spies.has(level)) this.sources.set(level, patch);
    }
    for (const level of levels.filter(isCapturedLevel)) {
      const capture = startCapture(where, level, { spyFor, handle: this.handle.bind(this) });
      this.interceptions.push(capture);
      this.sources.set(level, capture.source);
    }
    for (const [level, spy] of this.spies) {
      const { entry } = this.interceptions.flatMap(({ patches }) => patches.get(level) ?? [])[0]!;
      mocks().owners.set(spy, { mock: this, level }).set(entry, { mock: this, level });
    }
  }

  private mayHaveMissed(level: Level): boolean {
    const patch = this.sources.get(level)!;
    // A test's own spy on a level that is only followed has hidden nothing before its first call.
    if (!this.spies.has(level) && callsOf(Reflect.get(console, level))?.length === 0) return false;
    return isDisplaced(patch, isCapturedLevel(level) ? patch.target : console);
  }

  private uninstall(): void {
    for (const interception of this.interceptions) interception.remove();
  }

  private records(call: Call): boolean {
    return !call.silent || (call.level !== "assert" && this.recording.levels.includes(call.level));
  }

  private handle(call: Call, records: boolean, pass: () => unknown): unknown {
    // A predicate that logs would otherwise be asked about its own call.
    if (this.matching || !this.serves(call.occurrence.test)) return pass();
    const handled = records ? this.enter(call) : this.settings.swallowsAll;

    const spy = this.spies.get(call.level)!;
    const own = this.settings.implementations[call.level];
    // The runner's reset options wipe a spy's implementation.
    if (own && own !== spy && !spy.getMockImplementation()) spy.mockImplementation(own);
    const result = spy(...call.args);

    if (handled && !this.settings.print) return result;
    if (!handled && this.isTakenOver(spy, own)) return result;
    const passed = pass();
    return result ?? passed;
  }

  /** Whether the user called `mockImplementation` on the spy, which silences any other spy too. */
  private isTakenOver(spy: Spy, own: Method | undefined): boolean {
    return spy !== own && (spy.getMockImplementation() ?? own) !== own;
  }

  private enter(call: Call): boolean {
    const { recording } = this;
    const hadFault = recording.fault.pending;
    this.matching = true;
    try {
      if (this.live) printLive(call);
      const handled = recording.enter(call);
      if (handled) call.occurrence.excused = true;
      if (recording.fault.pending && !hadFault)
        currentScope()?.onEnd(() => recording.fault.raise());
      this.waiting.offer(call);
      return handled;
    } finally {
      this.matching = false;
    }
  }
}
