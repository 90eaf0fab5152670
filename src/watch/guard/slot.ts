import { Call, occur } from "../../core/call/call";
import type { Level } from "../../core/call/levels";
import { Origin } from "../../core/call/origin";
import { currentHandover } from "../../core/intercept/handover";
import { arrivalsOn, forwards } from "../../core/intercept/hearing";
import { type Method, type Patch, patchOf, reclaim, stackOf } from "../../core/intercept/patch";
import { callsOf, isSpy } from "../../core/intercept/spy";
import { currentTest, type Scope } from "../../core/scope/scope";
import { SpyTracker } from "./spy-tracker";

/** The scopes whose code may have made a change: one, or several concurrent tests. */
export type Owners = readonly Scope[];

export interface SlotSettings {
  readonly resetSilencesSpies: boolean;
  /** Gets each call that a mute took within its own scope. */
  onMuted(call: Call): void;
}

/** Someone else's function in the place of a method that the watch has patched. */
interface Replacement {
  readonly method: Method;
  readonly owners: Owners;
  /** The replacement that it displaced in turn. */
  readonly below: Replacement | undefined;
  /** Our function around it, which sees whether it passes a call on. */
  cover?: Method;
  /** Set for a spy that was left behind and then spied on itself, so that no chain builds up. */
  skipped?: boolean;
}

const allEnded = (owners: Owners): boolean =>
  owners.every(({ ended, dormant }) => ended || dormant);

/** Keeps track of what stands on top of the watch on one method, and for how long it may hide calls. */
export class Slot {
  private top: unknown;
  private current: Replacement | undefined;
  private live: Replacement[] = [];
  private readonly covers = new WeakMap<object, Replacement>();
  private tracker: SpyTracker | undefined;
  private undos: { owners: Owners; undo: () => void }[] = [];

  constructor(
    private readonly target: Record<string, unknown>,
    readonly level: Level,
    /** The watch's own patch. It is on another object where `target` is a copy of the console. */
    private readonly base: Patch,
    private readonly settings: SlotSettings,
  ) {
    this.top = base.entry;
  }

  /** True for nearly every slot at nearly every check. */
  get untouched(): boolean {
    return this.target[this.base.key] === this.top && !this.current && !this.tracker;
  }

  /** Whether calls may be going to a function whose calls cannot be read. */
  get isDeaf(): boolean {
    const { current } = this;
    return (
      current !== undefined &&
      !current.cover &&
      !callsOf(current.method) &&
      !forwards(current.method)
    );
  }

  /** Looks at the method, and puts any change down to these scopes. */
  notice(owners: Owners): void {
    const undo = this.tracker?.takeChange(this.settings.resetSilencesSpies);
    if (undo) this.undos.push({ owners, undo });
    this.collectLostCalls();
    if (this.target[this.base.key] === this.top) return;

    reclaim(this.base);
    this.top = this.target[this.base.key];
    const known = this.current;
    this.current = this.identify(owners);
    const spy = !this.covers.has(this.top as object) && callsOf(this.top) ? this.top : undefined;
    if (spy === this.tracker?.spy) return;
    const seenBefore = this.current === known || this.current?.owners !== owners;
    this.tracker = spy ? new SpyTracker(spy, seenBefore) : undefined;
    this.collectLostCalls();
  }

  /**
   * Takes from each ended scope's changes the power to hide calls. A plain function is covered in
   * its own scope too, where `coversLive` says so, since nothing else shows what it takes.
   */
  enforce(coversLive: (owners: Owners) => boolean): void {
    for (const { undo } of this.undos.filter(({ owners }) => allEnded(owners)).reverse()) undo();
    this.undos = this.undos.filter(({ owners }) => !allEnded(owners));
    const { current } = this;
    if (!current || current.cover) return;
    const { owners, method } = current;
    if (allEnded(owners) || (!callsOf(method) && coversLive(owners))) this.cover(current);
  }

  /** From here on, `spyOn` must make a new spy, and not find the one that a test left behind. */
  hideLeftSpy(): void {
    const { cover, method } = this.current ?? {};
    if (cover && isSpy(method)) Object.setPrototypeOf(cover, Function.prototype);
  }

  private collectLostCalls(): void {
    for (const args of this.tracker?.takeLostCalls() ?? []) {
      this.settings.onMuted(new Call(this.level, args, occur(new Origin(""))));
    }
  }

  /** The topmost function that is not ours, and the patch directly above it. */
  private foreign(): { method: unknown; above?: Patch } {
    let method = this.top;
    let above: Patch | undefined;
    for (let patch; (patch = patchOf(method)); method = patch.next) {
      if (patch === this.base || patch.removed) return { method: undefined };
      above = patch;
    }
    return { method, above };
  }

  private identify(owners: Owners): Replacement | undefined {
    const { method } = this.foreign();
    if (typeof method !== "function") return undefined;
    const covered = this.covers.get(method);
    if (covered) return covered;
    if (method === this.current?.method && !this.current.cover) return this.current;
    this.live = this.live.filter((one) => one.owners.some(({ ended }) => !ended));
    let found = this.live.find((one) => one.method === method && !allEnded(one.owners));
    if (found) found.cover = undefined;
    else this.live.push((found = { method: method as Method, owners, below: this.current }));
    return found;
  }

  private cover(replacement: Replacement): void {
    const { method, owners, below } = replacement;
    const { level, settings, target } = this;
    const lowerMethod = (): Method => this.lowerMethod(replacement);

    function cover(this: unknown, ...args: unknown[]): unknown {
      const lower = allEnded(owners) ? lowerMethod() : undefined;
      const progress = (): number => arrivalsOn(level) + (callsOf(lower)?.length ?? 0);
      const before = progress();
      const result = replacement.skipped ? undefined : method.apply(this, args);
      if (progress() !== before) return result;
      if (lower) {
        const lowerResult = lower.apply(target, args);
        return result ?? lowerResult;
      }
      // A mock above has its own record of the call.
      if (currentHandover()?.call) return result;
      settings.onMuted(new Call(level, args, occur(new Origin(cover), currentTest(), cover)));
      return result;
    }

    // So that `console.error.mockRestore()`, or Sinon's `restore`, still works in an `afterAll`.
    Object.setPrototypeOf(cover, method);
    const { above } = this.foreign();
    if (above) above.next = cover;
    else if (Reflect.set(target, this.base.key, cover)) this.top = cover;
    replacement.cover = cover;
    this.covers.set(cover, replacement);
    if (!above) this.tracker = undefined;
    if (isSpy(method) && below && isSpy(below.method) && allEnded(below.owners))
      below.skipped = true;
  }

  /** Where a call would go if the replacement had been taken off when its scope ended. */
  private lowerMethod(replacement: Replacement): Method {
    let { below } = replacement;
    while (below && allEnded(below.owners)) below = below.below;
    if (below) return below.cover ?? below.method;
    // A mock that is passing this call on lies above, and must not get it again.
    const patches = stackOf(this.base.target, this.base.key);
    return (currentHandover()?.call ? this.base : (patches.at(-1) ?? this.base)).entry;
  }
}
