// A console prints `[Object]` for a fourth level, where an Error's code or cause may lie, as in a
// GraphQL error's `extensions`. This spells that part out as one more payload, for its facts.

import type { Call } from "../core/call/call";
import { platform } from "../platform/platform";
import { isError, isObject, isPlain, kindOf } from "../support/kinds";

/** Node prints nothing of jsdom's DOMException. */
const LEFT_OUT = /\[(?:Object|Array|\w{0,60}Error)\]|DOMException/;
const PRINTED_DEPTH = 2;
const MAX_DEPTH = 8;
const MAX_OBJECTS = 500;

const isAnyError = (value: unknown): value is Error =>
  isError(value) || kindOf(value) === "DOMException";

/** An instance of another class, such as a socket, leads to state that says nothing of the problem. */
const isData = (value: unknown): value is object =>
  isObject(value) &&
  !platform.isProxy?.(value) &&
  (Array.isArray(value) || isPlain(value) || isAnyError(value));

/** No getter runs. */
function fieldsOf(object: object): [string, unknown][] {
  const keys = Object.keys(object).slice(0, MAX_OBJECTS);
  return [...keys, ...(isAnyError(object) ? ["cause", "errors"] : [])].map((key) => [
    key,
    Object.getOwnPropertyDescriptor(object, key)?.value,
  ]);
}

function unprintedOf({ args, message }: Call): string {
  const depths = new Map(args.filter(isData).map((object) => [object, 0]));
  const parts: string[] = [];
  for (const [object, depth] of depths) {
    const fields = fieldsOf(object);
    const flat = fields.filter(
      ([, value]) =>
        depth > PRINTED_DEPTH && (typeof value === "string" || typeof value === "number"),
    );
    if (isAnyError(object) && !message.includes(object.message))
      flat.unshift(["error", `${object.name}: ${object.message}`]);
    if (flat.length) parts.push(platform.format(Object.fromEntries(flat)));
    for (const [, value] of depth < MAX_DEPTH ? fields : [])
      if (depths.size < MAX_OBJECTS && isData(value) && !depths.has(value))
        depths.set(value, depth + 1);
  }
  return parts.length ? `\n[ ${parts.join(", ")} ]` : "";
}

/** Must be called while the call is being made, since its arguments may change. */
export function noteUnprinted(call: Call): void {
  const { occurrence } = call;
  if (occurrence.unprinted !== undefined || !call.args.some(isObject)) return;
  try {
    const text = LEFT_OUT.test(call.message) ? unprintedOf(call.unredacted) : "";
    occurrence.unprinted = text && call.with([text], "log").message;
  } catch {
    // An Error's own getter has thrown, so the printed text is all there is.
    occurrence.unprinted = "";
  }
}

/** What a call's shape is made from. */
export const wholeTextOf = ({ message, occurrence }: Call): string =>
  message + (occurrence.unprinted ?? "");
