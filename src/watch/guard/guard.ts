import { type Level, levelsOf } from "../../core/call/levels";
import type { Interception } from "../../core/intercept/intercept";
import { isBuiltIn, type Patch, patchOf } from "../../core/intercept/patch";
import type { Scope, Test } from "../../core/scope/scope";
import type { Runner } from "../../runners/runner";
import { observeAssignments } from "./assignments";
import { outliveSpiesBeneath } from "./spies-beneath";
import { type Owners, Slot, type SlotSettings } from "./slot";

interface GuardSettings extends Pick<SlotSettings, "onMuted"> {
  /** Puts the watch on these methods of a console. */
  listen(target: object, levels: readonly Level[]): Interception;
  /** Whether a call on this level would fail a test. */
  fails(level: Level): boolean;
}

const REPLACED =
  "The console was replaced with another one during this test, so the watch could not see its " +
  "calls. Replace it at the top of the file or in a hook, or use mockConsole().";

/**
 * Checks, wherever one scope's code gives way to another's, that the watch is still listening. A
 * mute stays valid in the scope that made it, and hides nothing once that scope has ended.
 */
export class Guard {
  private readonly slotsByConsole = new WeakMap<object, Slot[]>();
  private readonly bases: ReadonlyMap<Level, Patch>;
  private readonly slotSettings: SlotSettings;
  private readonly running = new Set<Test>();
  private console: object = console;
  private consoleSlots: Slot[];
  private capturedSlots: Slot[] = [];
  /** The `describe` or file whose own code is running, if any. */
  private suite: Scope | undefined;
  private inBody = false;
  private stopObserving: (() => void) | undefined;

  constructor(
    private readonly runner: Runner,
    private readonly settings: GuardSettings,
  ) {
    const { file, lifecycle, resetRestoresSpies } = runner;
    this.slotSettings = { resetSilencesSpies: !resetRestoresSpies, onMuted: settings.onMuted };
    this.suite = file.scope;
    this.bases = settings.listen(console, levelsOf(console)).patches;
    this.consoleSlots = this.slotsFor(console, this.bases);

    outliveSpiesBeneath([...this.bases.values()], runner);
    // No check comes between the top of a file and the imports below it.
    if (lifecycle.phase() === "import") {
      this.stopObserving = observeAssignments(globalThis, "console", () => this.notice());
    }
    file.scope.onEnd(() => {
      this.stopObserving?.();
      this.notice();
    });
  }

  /** Guards the functions that the captured levels come through, too. */
  guardCaptures(captures: readonly { level: Level; source: Patch }[]): void {
    this.capturedSlots = captures.map(
      ({ level, source }) => new Slot(source.target as never, level, source, this.slotSettings),
    );
  }

  isDeafTo(level: Level): boolean {
    return this.slots.some((slot) => slot.level === level && slot.isDeaf);
  }

  testStarted(test: Test): void {
    this.step(true);
    this.running.add(test);
    this.suite = undefined;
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
    this.step(false);
    this.inBody = step === "body";
  }

  suiteEntered(suite: Scope, starting: boolean): void {
    this.step(starting);
    this.suite = suite;
  }

  /** Looks for changes, and collects the calls that spies have taken. */
  notice(): void {
    if (console !== this.console) this.followConsole();
    let owners: Owners | undefined;
    for (const slot of this.slots) if (!slot.untouched) slot.notice((owners ??= this.owners));
  }

  private get slots(): readonly Slot[] {
    const { consoleSlots, capturedSlots } = this;
    return capturedSlots.length ? [...consoleSlots, ...capturedSlots] : consoleSlots;
  }

  private get owners(): Owners {
    const tests = [...this.running];
    // While a subtest runs, the test around it is waiting.
    const innermost = tests.filter((test) => !tests.some(({ parent }) => parent === test));
    return this.suite ? [...innermost, this.suite] : innermost;
  }

  private step(fresh: boolean): void {
    if (this.stopObserving && this.runner.lifecycle.phase() !== "import") {
      this.stopObserving();
      this.stopObserving = undefined;
    }
    this.notice();
    for (const slot of this.slots) {
      if (slot.untouched) continue;
      slot.enforce((owners) => this.coversLive(owners));
      if (fresh) slot.hideLeftSpy();
    }
  }

  /** A test's own function stays as it is, so that it can be compared, unless calls are counted. */
  private coversLive(owners: Owners): boolean {
    const counting = this.runner.output.collector !== undefined;
    return counting || owners.some((owner) => !this.running.has(owner as Test));
  }

  private slotsFor(target: object, patches: ReadonlyMap<Level, Patch>): Slot[] {
    const slots = [...this.bases].map(
      ([level, base]) =>
        new Slot(target as never, level, patches.get(level) ?? base, this.slotSettings),
    );
    this.slotsByConsole.set(target, slots);
    return slots;
  }

  /** A new console's real methods get the watch. Its other methods are mutes like any other. */
  private followConsole(): void {
    const target: unknown = console;
    if (typeof target !== "object" || !target) return;
    this.console = target;
    const known = this.slotsByConsole.get(target);
    if (known) return void (this.consoleSlots = known);

    const isReal = (method: unknown): boolean => {
      const patch = patchOf(method);
      return patch?.target === target ? isReal(patch.next) : isBuiltIn(method);
    };
    const real = levelsOf(target).filter((level) => isReal(Reflect.get(target, level)));
    const { patches } = this.settings.listen(target, real);
    this.consoleSlots = this.slotsFor(
      target,
      new Map([...patches].filter(([level]) => real.includes(level as never))),
    );
    if (!this.inBody || !real.some((level) => this.settings.fails(level))) return;
    for (const test of this.running) {
      test.onEnd(() => {
        throw new Error(REPLACED);
      });
    }
  }
}
