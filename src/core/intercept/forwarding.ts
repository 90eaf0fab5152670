import type { Call } from "../call/call";
import { shared } from "../../support/shared";
import type { PendingLine } from "./jest-console";
import type { Method, Patch } from "./patch";

/** What lasts from the user's call until it returns, however many layers it goes through. */
export interface CallContext {
  /** What the console will write once the layers are done. */
  readonly lines: PendingLine[];
  /** Whether a removed patch has already sent the call back to the top. */
  readonly restarted?: boolean;
  /** The call goes from layer to layer down to this patch, past any wrappers between them. */
  readonly directTo?: Patch;
  /** Prints the call in place of the real method. */
  readonly deliver?: Method;
}

/**
 * A layer passes a call on by calling the function beneath it, which may be someone else's wrapper
 * around our next layer. This tells that next layer which call it is continuing.
 */
interface Forwarding {
  readonly context: CallContext;
  readonly call?: Call;
  /** Set once the call has left our last layer on this object, and its own method is running. */
  readonly printingOn?: object;
}

const current = shared("forwarding", (): { forwarding?: Forwarding } => ({}));

export function currentForwarding(): Forwarding | undefined {
  return current().forwarding;
}

export function whileForwarding<T>(forwarding: Forwarding | undefined, action: () => T): T {
  const state = current();
  const before = state.forwarding;
  state.forwarding = forwarding;
  try {
    return action();
  } finally {
    state.forwarding = before;
  }
}

/** Runs `action` with every layer on the target letting calls straight through. */
export function bypass<T>(target: object, action: () => T): T {
  return whileForwarding({ context: { lines: [] }, printingOn: target }, action);
}
