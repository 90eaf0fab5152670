import { Call, occur } from "../../core/call/call";
import type { Level } from "../../core/call/levels";
import { Origin } from "../../core/call/origin";
import { currentForwarding, whileForwarding } from "../../core/intercept/forwarding";
import { receivedCount } from "../../core/intercept/pass-through";
import { type Method, type Patch, stackOf } from "../../core/intercept/patch";
import { callsOf, isSpy } from "../../core/intercept/spy";
import { currentTest, type Lifetime, type Scope } from "../../core/scope/scope";
import { implementationOf } from "./filter";
import { outputOf } from "./output";

/** The scopes whose code has made a change. Several may make the same one. */
export type Owners = readonly Lifetime[];

export const anyActive = (owners: Owners): boolean =>
  owners.some(({ ended, dormant }) => !ended && !dormant);

export const allEnded = (owners: Owners): boolean => owners.every(({ ended }) => ended);

/** The method that was replaced. */
export interface Guarded {
  readonly target: object;
  readonly level: Level;
  /** The watch's own patch. It is on another object where `target` is a copy of the console. */
  readonly patch: Patch;
  /** That of the code which ran last. */
  readonly scope: () => Scope;
  /** What a function counts for, that the code which ran last has given to the method. */
  readonly ownerOf: (implementation: unknown) => Lifetime;
  /** Gets each call that a mute took within its own scope. */
  readonly onMuted: (call: Call) => void;
}

/** Someone else's function in the place of a method that the watch has patched. */
export class Replacement {
  /** Our function around it, which sees what it does with a call. */
  wrapper: Method | undefined;
  /** Where it was made. */
  readonly scope: Scope;
  owners: Owners;
  private implementation: unknown;
  /** Set for a spy that was left behind and then spied on itself, so that no chain builds up. */
  private skipped = false;

  constructor(
    private readonly guarded: Guarded,
    readonly method: Method,
    /** The replacement that it displaced in turn. */
    private readonly below: Replacement | undefined,
  ) {
    this.scope = guarded.scope();
    this.implementation = implementationOf(method);
    this.owners = [guarded.ownerOf(this.implementation)];
  }

  /** A scope that gives a wrapped spy a new implementation is making a mute of its own. */
  notice(): void {
    const before = this.implementation;
    this.implementation = implementationOf(this.method);
    if (this.wrapper && this.implementation && this.implementation !== before)
      this.claim(this.implementation);
  }

  /** Makes the function to install in its place. */
  wrap(): Method {
    const handle = this.handle.bind(this);
    const wrapper: Method = function (...args) {
      return handle(wrapper, this, args);
    };
    const { method, below } = this;
    if (isSpy(method) && below && isSpy(below.method) && allEnded(below.owners))
      below.skipped = true;
    return (this.wrapper = Object.setPrototypeOf(wrapper, this.properties()) as Method);
  }

  /** Once its scope has ended, `spyOn` must make a new spy, and not find this one. */
  hideSpy(): void {
    if (this.wrapper && isSpy(this.method) && allEnded(this.owners))
      Object.setPrototypeOf(this.wrapper, Function.prototype);
  }

  /** A spy's own methods, such as `mockRestore` or Sinon's `resetHistory`, work on the wrapper too. */
  private properties(): object {
    const { method } = this;
    return new Proxy(method, {
      set: (_, key, value) => Reflect.set(method, key, value),
      get: (_, key): unknown => {
        const value: unknown = Reflect.get(method, key);
        if (key !== "mockImplementation" || typeof value !== "function") return value;
        // `spyOn` hands out the spy that is there, so another scope may be making the same mute.
        return (implementation: unknown): unknown => {
          this.claim(implementation);
          return value.call(method, implementation);
        };
      },
    });
  }

  private claim(implementation: unknown): void {
    this.implementation = implementation;
    const owner = this.guarded.ownerOf(implementation);
    this.owners = [...this.owners.filter(({ ended }) => !ended), owner];
  }

  private handle(wrapper: Method, receiver: unknown, args: unknown[]): unknown {
    const { level, target, onMuted } = this.guarded;
    this.notice();
    const lower = anyActive(this.owners) ? undefined : this.lowerMethod();
    const passed = (): number => receivedCount(level) + (callsOf(lower)?.length ?? 0);
    const [passedBefore, loggedBefore] = [passed(), receivedCount()];

    const invoke = (): unknown => (this.skipped ? undefined : this.method.apply(receiver, args));
    const { result, printed } = lower
      ? { result: invoke(), printed: false }
      : outputOf(target, invoke, { hold: false });
    if (passed() !== passedBefore) return result;
    if (lower) {
      const lowerResult = lower.apply(target, args);
      return result ?? lowerResult;
    }

    // A mock above has its own record of the call.
    const known = currentForwarding()?.call;
    const call = known ?? new Call(level, args, occur(new Origin(wrapper), currentTest(), wrapper));
    if (printed || receivedCount() !== loggedBefore) this.handOn(call);
    else if (!known) onMuted(call);
    return result;
  }

  /** Has a call judged that the function has already printed in its own way. */
  private handOn(call: Call): void {
    const { entry, target, key } = this.nextPatch();
    const context = { lines: [], directTo: stackOf(target, key)[0], deliver: () => undefined };
    whileForwarding({ call, context }, () => entry.apply(target, call.args as unknown[]));
  }

  /** Where a call would go if this replacement were not there. */
  private lowerMethod(): Method {
    let { below } = this;
    while (below && !anyActive(below.owners)) below = below.below;
    return below ? (below.wrapper ?? below.method) : this.nextPatch().entry;
  }

  private nextPatch(): Patch {
    const { patch } = this.guarded;
    // A mock that is passing this call on lies above, and must not get it again.
    return currentForwarding()?.call ? patch : (stackOf(patch.target, patch.key).at(-1) ?? patch);
  }
}
