import type { Call } from "../../core/call/call";
import { type Level, levelsOf } from "../../core/call/levels";
import type { Interception } from "../../core/intercept/intercept";
import { isBuiltIn, type Patch, patchOf } from "../../core/intercept/patch";
import type { Lifetime, Test } from "../../core/scope/scope";
import type { Runner } from "../../run/runner";
import { observeAssignments } from "./assignments";
import { MethodGuard } from "./method-guard";
import { callsAnything } from "./output";
import type { Owners, Replacement } from "./replacement";
import { outliveSpiesBeneath } from "./spies-beneath";

interface GuardSettings {
  /** Puts the watch on these methods of a console. */
  listen(target: object, levels: readonly Level[]): Interception;
  /** Whether a call on this level would fail a test. */
  fails(level: Level): boolean;
  /** Gets each call that a mute took within its own scope. */
  readonly onMuted: (call: Call) => void;
}

const REPLACED =
  "The console was replaced with another one during this test, so the watch could not see its " +
  "calls. Replace it at the top of the file or in a hook, or use mockConsole().";

/**
 * Checks, wherever one scope's code gives way to another's, that the watch is still listening.
 * A mute is a replacement of a method that neither passes a call on nor prints it. It hides calls
 * only from the scope whose code made it.
 */
export class Guard {
  /** The watch's patches on the console that it started with. */
  private readonly patches: ReadonlyMap<Level, Patch>;
  private readonly byConsole = new WeakMap<object, MethodGuard[]>();
  private console: object = console;
  private onConsole: MethodGuard[];
  private onCaptures: MethodGuard[] = [];
  private readonly running = new Set<Test>();
  /** The `describe` or file whose own code is running, if any. */
  private suite: Lifetime | undefined;
  private inBody = false;
  private stopObserving: (() => void) | undefined;

  constructor(
    private readonly runner: Runner,
    private readonly settings: GuardSettings,
  ) {
    const { file } = runner;
    this.suite = file.scope;
    this.patches = settings.listen(console, levelsOf(console)).patches;
    this.onConsole = this.guardConsole(console, this.patches);

    outliveSpiesBeneath([...this.patches.values()], runner);
    this.observeDuringImport();
    file.scope.onEnd(() => {
      this.stopObserving?.();
      this.notice();
    });
  }

  /** Guards the functions that the captured levels come through, too. */
  guardCaptures(captures: readonly { level: Level; source: Patch }[]): void {
    this.onCaptures = captures.map(({ level, source }) => this.guard(source.target, level, source));
  }

  /** Whether someone else's function is the console's method. */
  isReplaced(level: Level): boolean {
    return !patchOf(Reflect.get(this.console, level));
  }

  mayHaveMissed(level: Level): boolean {
    return this.touched().some((method) => method.level === level && method.isUnreadable);
  }

  testStarted(test: Test): void {
    this.check(() => {
      this.running.add(test);
      this.suite = undefined;
    }).forEach((method) => method.hideLeftSpy());
    test.onEnd(() => {
      try {
        this.notice();
      } finally {
        this.running.delete(test);
        this.inBody = false;
      }
    });
  }

  stepStarted(step: "hook" | "body"): void {
    this.check(() => (this.inBody = step === "body"));
  }

  suiteStarted(suite: Lifetime): void {
    this.check(() => (this.suite = suite)).forEach((method) => method.hideLeftSpy());
  }

  suiteResumed(suite: Lifetime): void {
    this.check(() => (this.suite = suite));
  }

  /** Looks for changes, and collects the calls that spies have taken. Returns the methods concerned. */
  notice(): MethodGuard[] {
    if (console !== this.console) this.followConsole();
    const touched = this.touched();
    for (const method of touched) method.notice();
    return touched;
  }

  /** No check comes between the top of a file and the imports below it. A process may load several. */
  private observeDuringImport(): void {
    if (this.runner.lifecycle.phase() === "import") {
      this.stopObserving ??= observeAssignments(globalThis, "console", () => this.notice());
    } else {
      this.stopObserving?.();
      this.stopObserving = undefined;
    }
  }

  /** Settles what the code so far has changed. `next` then says whose code runs from here. */
  private check(next: () => void): MethodGuard[] {
    this.observeDuringImport();
    const touched = this.notice();
    next();
    for (const method of touched) method.enforce((one) => this.wrapsEarly(one, method.level));
    return touched;
  }

  private touched(): MethodGuard[] {
    const { onConsole, onCaptures } = this;
    const all = onCaptures.length ? [...onConsole, ...onCaptures] : onConsole;
    return all.filter((method) => method.target[method.key] !== method.untouched);
  }

  private readonly currentOwners = (): Owners => {
    const tests = [...this.running];
    // While a subtest runs, the test around it is waiting.
    const innermost = tests.filter((test) => !tests.some(({ parent }) => parent === test));
    return this.suite ? [...innermost, this.suite] : innermost;
  };

  /** A test may compare its own function, so that stays as it is unless something depends on it. */
  private wrapsEarly({ owners, method }: Replacement, level: Level): boolean {
    if (owners.some((owner) => !this.running.has(owner as Test))) return true;
    const counting = this.runner.output.collector !== undefined;
    return counting || (this.settings.fails(level) && callsAnything(method));
  }

  private guard(target: object, level: Level, patch: Patch): MethodGuard {
    const { currentOwners, settings, runner } = this;
    const guarded = { target, level, patch, currentOwners, onMuted: settings.onMuted };
    return new MethodGuard(guarded, runner.framework?.resetSilencesSpies ?? true);
  }

  private guardConsole(target: object, own: ReadonlyMap<Level, Patch>): MethodGuard[] {
    const methods = [...this.patches].map(([level, patch]) =>
      this.guard(target, level, own.get(level) ?? patch),
    );
    this.byConsole.set(target, methods);
    return methods;
  }

  /** A new console's real methods get the watch. Its other methods are replacements like any other. */
  private followConsole(): void {
    const target: unknown = console;
    if (typeof target !== "object" || !target) return;
    this.console = target;
    const known = this.byConsole.get(target);
    if (known) return void (this.onConsole = known);

    const isReal = (method: unknown): boolean => {
      const patch = patchOf(method);
      return patch?.target === target ? isReal(patch.next) : isBuiltIn(method);
    };
    const real: Level[] = levelsOf(target).filter((level) => isReal(Reflect.get(target, level)));
    const { patches } = this.settings.listen(target, real);
    const own = new Map([...patches].filter(([level]) => real.includes(level)));
    this.onConsole = this.guardConsole(target, own);
    if (!this.inBody || !real.some((level) => this.settings.fails(level))) return;
    for (const test of this.running) {
      test.onEnd(() => {
        throw new Error(REPLACED);
      });
    }
  }
}
