import type { Call } from "../../core/call/call";
import { type Level, levelsOf } from "../../core/call/levels";
import type { Interception } from "../../core/intercept/intercept";
import { hasSource, isBuiltIn, type Method, type Patch, patchOf } from "../../core/intercept/patch";
import { callsOf } from "../../core/intercept/spy";
import { isTest, type Lifetime, type Scope } from "../../core/scope/scope";
import type { Runner } from "../../run/runner";
import { mayBeFilter } from "./filter";
import { GlobalConsole } from "./global-console";
import { MethodGuard } from "./method-guard";
import { followOutlets } from "./outlets";
import type { Replacement } from "./replacement";
import { outliveSpiesBeneath } from "./spies-beneath";

/** The code that has been running since the last check. */
interface Author {
  readonly scope: Scope;
  readonly inBody: boolean;
  readonly isForeign?: () => boolean;
}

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

const isTouched = (method: MethodGuard): boolean => method.target[method.key] !== method.untouched;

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
  private author: Author;
  private readonly global = new GlobalConsole(() => this.consoleUsed());
  private isRecheckDue = false;

  constructor(
    private readonly runner: Runner,
    private readonly settings: GuardSettings,
  ) {
    const { run } = runner;
    this.author = this.authorNow();
    this.patches = settings.listen(console, levelsOf(console)).patches;
    this.onConsole = this.guardConsole(console, this.patches);

    outliveSpiesBeneath([...this.patches.values()], runner);
    const stop = followOutlets(console, {
      outlet: runner.output.outlet?.(),
      replacedLevel: () => this.replacedLevel(),
      isOutside: (file) => runner.isOutside?.(file) === true,
    });
    run.root.afterVerdict(stop);
    this.observeIfNeeded(this.touched());
    run.listen({
      testOpened: (test) => test.onEnd(() => this.notice()),
      changed: () => this.global.unobserved(() => this.stepChanged()),
    });
    run.root.onEnd(() => {
      this.global.observe(false);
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

  /** The failing level whose replacement is making this call, or this write, to print in its own way. */
  replacedLevel(entry?: Method): Level | undefined {
    return this.onConsole
      .filter(isTouched)
      .find((method) => this.settings.fails(method.level) && method.isRunning(entry))?.level;
  }

  /** Looks for changes, and collects the calls that spies have taken. Returns the methods concerned. */
  notice(): MethodGuard[] {
    if (console !== this.console) this.followConsole();
    const touched = this.touched();
    for (const method of touched) method.notice();
    return touched;
  }

  private stepChanged(): void {
    const { run } = this.runner;
    if (run.root.ended) return;
    const touched = this.notice();
    this.author = this.authorNow({ atStep: true });
    for (const method of touched) {
      method.enforce((one) => this.overlaps || this.wrapsEarly(one, method.level));
      if (run.current.step.startsWith("before")) method.hideLeftSpy();
    }
    this.observeIfNeeded(touched);
  }

  /** Whoever used the console last has made any change in it. The next to use it may be another. */
  private consoleUsed(): void {
    this.recheck();
    this.author = this.authorNow();
    if (!this.overlaps || this.isRecheckDue) return;
    // A sibling may log through a console that it has saved, and so not use the global.
    this.isRecheckDue = true;
    void Promise.resolve().then(() => {
      this.isRecheckDue = false;
      if (!this.runner.run.root.ended) this.global.unobserved(() => this.recheck());
    });
  }

  private recheck(): void {
    for (const method of this.notice()) method.enforce(() => this.overlaps);
  }

  /** Within a step, the code of several files or tests may run, or a spy may be reset. */
  private observeIfNeeded(touched: readonly MethodGuard[]): void {
    const { current, authorship, paused } = this.runner.run;
    const needed =
      current.step === "define" ||
      authorship?.momentary === true ||
      this.overlaps ||
      touched.some(({ mayBeReset }) => mayBeReset);
    this.global.observe(needed && !paused);
  }

  private get overlaps(): boolean {
    const { running } = this.runner.run;
    return running.size > 1 && [...running].some(({ concurrent }) => concurrent);
  }

  /** `atStep` is for the start of a step, whose code is not on the stack yet. */
  private authorNow({ atStep = false } = {}): Author {
    const { owner: scope, authorship } = this.runner.run;
    const author = { scope, inBody: scope.step === "body" };
    if (!authorship?.momentary) return { ...author, isForeign: authorship?.isForeign };
    return !atStep && authorship.isForeign() ? { ...author, isForeign: () => true } : author;
  }

  /** A blanket mute hides nothing from a test file that did not make it. A filter does. */
  private readonly ownerOf = (implementation: unknown): Lifetime => {
    const { scope, isForeign } = this.author;
    if (!isForeign || mayBeFilter(implementation)) return scope;
    return {
      get ended() {
        return scope.ended;
      },
      get dormant() {
        return scope.dormant || isForeign();
      },
    };
  };

  private touched(): MethodGuard[] {
    const touched = this.onConsole.filter(isTouched);
    return this.onCaptures.length ? touched.concat(this.onCaptures.filter(isTouched)) : touched;
  }

  /**
   * Nothing else shows what a plain function does with a call. But a test may compare its own
   * function, so that stays as it is unless something depends on it.
   */
  private wrapsEarly({ method, scope }: Replacement, level: Level): boolean {
    if (callsOf(method)) return false;
    if (this.runner.output.collector || !isTest(scope)) return true;
    return this.settings.fails(level) && (mayBeFilter(method) || !hasSource(method));
  }

  private guard(target: object, level: Level, patch: Patch): MethodGuard {
    const { ownerOf, settings, runner } = this;
    const guarded = {
      target,
      level,
      patch,
      ownerOf,
      scope: () => this.author.scope,
      onMuted: settings.onMuted,
    };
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
    const { scope, inBody } = this.author;
    if (!inBody || !real.some((level) => this.settings.fails(level))) return;
    scope.onEnd(() => {
      throw new Error(REPLACED);
    });
  }
}
