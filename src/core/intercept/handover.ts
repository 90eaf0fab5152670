import type { Call } from "../call/call";
import { shared } from "../support/shared";
import type { PendingLine } from "./jest-console";

/** What lasts from the user's call until it returns, however many layers it goes through. */
export interface Descent {
  /** What the console will write once the layers are done. */
  readonly lines: PendingLine[];
  /** Whether a removed patch has already sent the call back to the top. */
  readonly restarted?: boolean;
}

/**
 * A layer passes a call on by calling the function beneath it, which may be someone else's wrapper
 * around our next layer. The handover tells that next layer which call it is continuing.
 */
export interface Handover {
  readonly descent: Descent;
  readonly call?: Call;
  /** Set once the call has left our last layer on this object, and its own method is running. */
  readonly printingOn?: object;
}

const current = shared("handover", (): { handover?: Handover } => ({}));

export function currentHandover(): Handover | undefined {
  return current().handover;
}

export function withHandover<T>(handover: Handover | undefined, action: () => T): T {
  const state = current();
  const before = state.handover;
  state.handover = handover;
  try {
    return action();
  } finally {
    state.handover = before;
  }
}

/** Runs `action` with every layer on the target letting calls straight through. */
export function bypass(target: object, action: () => void): void {
  withHandover({ descent: { lines: [] }, printingOn: target }, action);
}
