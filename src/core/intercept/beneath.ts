import type { Call } from "../call/call";
import type { Level } from "../call/levels";
import { type CallContext, whileForwarding } from "./forwarding";
import { markLastCallHeard } from "./pass-through";
import { deferLines } from "./jest-console";
import {
  removeStale,
  isBuiltIn,
  isLowest,
  type Method,
  type Patch,
  patchOf,
  stackOf,
} from "./patch";

/** Whatever lies beneath a layer: another layer, someone else's wrapper or the real method. */
export class Beneath {
  constructor(
    /** The patch that the call came in by. */
    private readonly patch: Patch,
    /** All of the layer's patches, since it may pass a call on to another level. */
    private readonly patches: ReadonlyMap<Level, Patch>,
    private readonly receiver: unknown,
    readonly context: CallContext,
  ) {}

  pass(call: Call): unknown {
    const patch = this.patches.get(call.level);
    if (!patch) return this.forward(call, this.liveMethod(call.level));
    const { directTo, deliver } = this.context;
    if (isLowest(patch)) return this.print(call, deliver ?? patch.next);
    if (!directTo) return this.forward(call, patch.next);
    const stack = stackOf(patch.target, patch.key);
    const index = stack.indexOf(patch);
    const above = index > stack.indexOf(directTo);
    return this.forward(call, above ? stack[index - 1]!.entry : patch.next);
  }

  /** The nearest function beneath this layer that is not ours, with the `this` that it would get. */
  get foreign(): { method: Method | undefined; target: object; receiver: unknown } {
    const { target, next } = this.patch;
    let method = next;
    for (let lower; (lower = patchOf(method));) method = lower.next;
    return { method, target, receiver: this.receiver ?? target };
  }

  /** Passes the call through our lower layers alone, with `deliver` in the place of the real method. */
  passTo(deliver: Method, call: Call): unknown {
    const { patch, patches, receiver, context } = this;
    const [directTo] = stackOf(patch.target, patch.key);
    return new Beneath(patch, patches, receiver, { ...context, directTo, deliver }).pass(call);
  }

  /** Sends the call to the top again, for someone who kept a reference to a removed patch. */
  restart(call: Call): unknown {
    const { target, key, next, entry } = this.patch;
    removeStale(target, key);
    const live = this.liveMethod(key);
    // A wrapper around the removed patch would send the call back here for ever.
    const looping = this.context.restarted || live === entry || typeof live !== "function";
    const context = { lines: this.context.lines, restarted: true };
    return this.forward(call, looping ? next : live, context);
  }

  /** Gives the call to a function that may lead to another of our layers. */
  private forward(call: Call, method: Method | undefined, context = this.context): unknown {
    // A restarted call may meet no layer at all, and be printed by this very method.
    return whileForwarding({ call, context }, () =>
      context.restarted ? this.invokeDeferring(call, method) : this.invoke(call, method),
    );
  }

  /** Gives the call to the method beneath our last layer. */
  private print(call: Call, method: Method | undefined): unknown {
    const { opens, closes, printedLive } = call.occurrence;
    if (printedLive && isBuiltIn(method)) return undefined;
    if (opens) opens.delivered = true;
    // The console cannot end a group or timer that it never saw start, so it gets the text.
    const unopened = closes && !closes.delivered;
    if (unopened && call.silent) return undefined;
    return whileForwarding({ context: this.context, printingOn: this.patch.target }, () =>
      unopened
        ? this.invokeDeferring(call.with([call.text]), this.liveMethod("log"))
        : this.invokeDeferring(call, method),
    );
  }

  private invokeDeferring(call: Call, method: Method | undefined): unknown {
    return deferLines(this.patch.target, this.context.lines, () => this.invoke(call, method));
  }

  private invoke({ args }: Call, method: Method | undefined): unknown {
    const result = method?.apply(this.receiver ?? this.patch.target, args as unknown[]);
    markLastCallHeard(method);
    return result;
  }

  private liveMethod(key: string): Method | undefined {
    return Reflect.get(this.patch.target, key) as Method | undefined;
  }
}
