import { Call, occur } from "../../core/call/call";
import type { Level } from "../../core/call/levels";
import { Origin } from "../../core/call/origin";
import { callSites } from "../../core/call/trace";
import { forwards } from "../../core/intercept/pass-through";
import { hasSource, type Method, type Patch, patchOf, reinstall } from "../../core/intercept/patch";
import { callsOf } from "../../core/intercept/spy";
import { allEnded, anyActive, type Guarded, Replacement } from "./replacement";
import { SpyImplementations } from "./spy-implementations";
import { SpyReader } from "./spy-reader";

const NEVER = Symbol("no value of the method");

/** Keeps track of what stands on top of the watch on one method, and for how long it may hide calls. */
export class MethodGuard {
  readonly level: Level;
  readonly target: Record<string, unknown>;
  readonly key: string;
  /** While the method has this value there is nothing to do, as at nearly every check. */
  untouched: unknown;
  /** The method's value when we last looked. */
  private top: unknown;
  private current: Replacement | undefined;
  /** Those whose scopes have not ended, since a test may save one and put it back. */
  private open: Replacement[] = [];
  private readonly byWrapper = new WeakMap<object, Replacement>();
  /** Set while a spy with no wrapper is on top. */
  private reader: SpyReader | undefined;
  private readonly implementations: SpyImplementations;

  constructor(
    private readonly guarded: Guarded,
    private readonly resetSilencesSpies: boolean,
  ) {
    this.level = guarded.level;
    this.target = guarded.target as Record<string, unknown>;
    this.key = guarded.patch.key;
    this.top = this.untouched = guarded.patch.entry;
    this.implementations = new SpyImplementations(resetSilencesSpies);
  }

  /** Whether calls may be going to a function whose calls cannot be read. */
  get isUnreadable(): boolean {
    const { current } = this;
    return !!current && !current.wrapper && !callsOf(current.method) && !forwards(current.method);
  }

  /** Whether a reset would make a spy swallow the calls that it may be passing on. */
  get mayBeReset(): boolean {
    return (
      this.resetSilencesSpies && this.reader?.implementation !== undefined && !patchOf(this.top)
    );
  }

  /** Whether someone else's function that we have not wrapped is the method, and has led to this call. */
  isRunning(entry: Method | undefined): boolean {
    const method = this.target[this.key];
    if (typeof method !== "function" || this.byWrapper.has(method)) return false;
    const patch = patchOf(method);
    // As after `console.error = console.log`, where a call does not show which name it came by.
    if (patch) return patch.key !== this.key && method === entry;
    // The engine gives no frames for a function that is not running.
    return hasSource(method) && callSites(method as Method, 1).length > 0;
  }

  /** Looks at the method, and puts any change down to the scopes whose code has been running. */
  notice(): void {
    const { patch, ownerOf } = this.guarded;
    if (this.reader) this.implementations.notice(this.reader, ownerOf);
    this.current?.notice();
    this.collectMuted();
    if (this.target[this.key] === this.top) return;

    reinstall(patch);
    this.top = this.target[this.key];
    const [before, method] = [this.current, this.foreign().method];
    const known = method && this.recognise(method);
    this.current = known ?? (method && new Replacement(this.guarded, method, before));
    if (this.current && !known) this.open.push(this.current);

    const spy = callsOf(this.top) && !this.byWrapper.has(this.top as Method) ? this.top : undefined;
    this.untouched = this.current || spy ? NEVER : this.top;
    if (spy === this.reader?.spy) return;
    this.reader = spy ? new SpyReader(spy, { skipsEarlier: !method || !!known }) : undefined;
    this.collectMuted();
  }

  /**
   * Takes from the changes of scopes that are not running the power to hide calls. A function is
   * wrapped in its own scope too, where `wrapsEarly` says so.
   */
  enforce(wrapsEarly: (replacement: Replacement) => boolean): void {
    this.implementations.enforce();
    const { current } = this;
    if (!current || current.wrapper) return;
    if (anyActive(current.owners) && !wrapsEarly(current)) return;

    const { above } = this.foreign();
    const wrapper = current.wrap();
    this.byWrapper.set(wrapper, current);
    if (above) return void (above.next = wrapper);
    if (Reflect.set(this.target, this.key, wrapper)) this.top = wrapper;
    this.reader = undefined;
  }

  hideLeftSpy(): void {
    this.current?.hideSpy();
  }

  private collectMuted(): void {
    for (const args of this.reader?.takeUnseenCalls() ?? []) {
      this.guarded.onMuted(new Call(this.level, args, occur(new Origin(""))));
    }
  }

  /** The topmost function that is not one of our patches on this method, and the patch just above it. */
  private foreign(): { method?: Method; above?: Patch } {
    const own = this.guarded.patch;
    let method = this.top;
    let above: Patch | undefined;
    for (let patch; (patch = patchOf(method)) && patch.key === own.key; method = patch.next) {
      if (patch === own || patch.removed) return {};
      above = patch;
    }
    return typeof method === "function" ? { method: method as Method, above } : {};
  }

  /** The replacement that this function is, if it has been here before and still counts. */
  private recognise(method: Method): Replacement | undefined {
    const { current } = this;
    if (this.byWrapper.has(method)) return this.byWrapper.get(method);
    if (method === current?.method && !current.wrapper) return current;
    this.open = this.open.filter(({ owners }) => !allEnded(owners));
    const found = this.open.find((one) => one.method === method && anyActive(one.owners));
    if (found) found.wrapper = undefined;
    return found;
  }
}
