// What tells us whether someone else's function on top of our patch lets calls through to it.

import type { Level } from "../call/levels";
import { shared } from "../../support/shared";
import { type Patch, patchOf } from "./patch";
import { callsOf } from "./spy";

const state = shared("pass-through", () => ({
  received: new Map<Level, number>(),
  total: 0,
  forwarders: new WeakSet<object>(),
  /** The source of each forwarder. A library wraps every level with the same code. */
  codes: new Set<string>(),
  /** The argument lists, in spies' records, of the calls that we have a record of too. */
  heard: new WeakSet<object>(),
}));

/** Without the counters of a coverage tool, which differ between functions that are written alike. */
const codeOf = (method: object): string =>
  Function.prototype.toString.call(method).replace(/\bcov_\w+|\[\d+\]/g, "");

/** How many calls have come to any of our patches: on this level, or on any. */
export function receivedCount(level?: Level): number {
  return level ? (state().received.get(level) ?? 0) : state().total;
}

/** Notes that a call has come to a patch, by way of whatever is on top of it. */
export function noteReceived({ target, key, entry }: Patch, level: Level): void {
  const { received, forwarders, codes } = state();
  received.set(level, receivedCount(level) + 1);
  state().total++;
  const top = (target as Record<string, unknown>)[key];
  if (top === entry || typeof top !== "function" || patchOf(top)) return;
  markLastCallHeard(top);
  if (forwarders.has(top) || callsOf(top)) return;
  forwarders.add(top);
  codes.add(codeOf(top));
}

export function markLastCallHeard(method: unknown): void {
  const args = patchOf(method) ? undefined : callsOf(method)?.at(-1);
  if (args) state().heard.add(args);
}

export const wasHeard = (args: object): boolean => state().heard.has(args);

/** Whether this function has been seen to pass a call on to us. */
export function forwards(method: unknown): boolean {
  if (typeof method !== "function") return false;
  const { forwarders, codes } = state();
  const calls = callsOf(method);
  if (calls) return calls.length > 0 && calls.every(wasHeard);
  return forwarders.has(method) || codes.has(codeOf(method));
}

/** Whether a call to `owner`'s method may fail to come to the patch. */
export function isDisplaced(patch: Patch, owner: object = patch.target): boolean {
  let method: unknown = Reflect.get(owner, patch.key);
  for (let above; (above = patchOf(method)); method = above.next) {
    // A removed patch sends its calls to the live ones.
    if (above === patch || above.removed) return false;
  }
  return !forwards(method);
}
