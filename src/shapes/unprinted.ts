// A console prints `[Object]` for a fourth level, where an Error's code or cause may lie, as in a
// GraphQL error's `extensions`. This spells that part out as one more payload, for its facts.

import type { Call } from "../core/call/call";
import { platform } from "../platform/platform";
import { isError, isObject, isPlain, kindOf } from "../support/kinds";
import { factsIn, isFactKey } from "./payloads";

/**
 * What is too deep prints as the name of its class, in brackets. Node prints nothing of jsdom's
 * DOMException, and a Map's keys not as fields.
 */
const LEFT_OUT = /\[[\w$]|DOMException|Map\(/;
const PRINTED_DEPTH = 2;
const MAX_DEPTH = 8;
const MAX_OBJECTS = 500;
const INSPECT = Symbol.for("nodejs.util.inspect.custom");

const isAnyError = (value: unknown): value is Error =>
  isError(value) || kindOf(value) === "DOMException";

/** An emitter, such as a socket, leads to state that says nothing of the problem. */
const isEmitter = (value: object): boolean => "_events" in value || "addEventListener" in value;

/** A Proxy's traps must not run, and an object that prints itself has chosen what to show. */
const isData = (value: unknown): value is object =>
  typeof value === "object" &&
  value !== null &&
  !platform.isProxy?.(value) &&
  (isAnyError(value) || !(ArrayBuffer.isView(value) || isEmitter(value) || INSPECT in value));

/** An instance under a private key, such as an element's `_owner`, leads to the rest of the program. */
const isInternal = (key: string, value: object): boolean =>
  key.startsWith("_") && !(isPlain(value) || Array.isArray(value) || isAnyError(value));

const isScalar = (value: unknown): boolean =>
  typeof value === "string" || typeof value === "number";

/** No getter runs. */
function fieldsOf(object: object): [string, unknown][] {
  if (/^(?:Map|Set)$/.test(kindOf(object))) {
    const entries = [...(object as Map<unknown, unknown>).entries()].slice(0, MAX_OBJECTS);
    return entries.map(([key, value], index) => [
      typeof key === "string" ? key : `${index}`,
      value,
    ]);
  }
  const keys = Object.keys(object).slice(0, MAX_OBJECTS);
  return [...keys, ...(isAnyError(object) ? ["cause", "errors"] : [])].map((key) => [
    key,
    Object.getOwnPropertyDescriptor(object, key)?.value,
  ]);
}

/** A plain copy for JSON, of as many values as are left. An Error stays a fact in it. */
function copyOf(value: unknown, budget: { left: number }, depth = 0): unknown {
  if (budget.left-- <= 0 || depth > MAX_DEPTH) return undefined;
  if (isScalar(value)) return value;
  if (!isData(value)) return undefined;
  if (isAnyError(value)) return { error: 0 };
  const fields = fieldsOf(value)
    .filter(([key, item]) => !(isData(item) && isInternal(key, item)))
    .map(([key, item]) => [key, copyOf(item, budget, depth + 1)] as const);
  return Array.isArray(value) ? fields.map(([, item]) => item) : Object.fromEntries(fields);
}

const isDeeperThan = (levels: number, copy: unknown): boolean =>
  isObject(copy) &&
  (levels <= 0 || Object.values(copy).some((item) => isDeeperThan(levels - 1, item)));

/** As in `errors: { email: ["taken"] }`, where more than `levels` of it would have to print. */
function wholeFact(key: string, copy: unknown, levels: number): string[] {
  const json = JSON.stringify({ [key]: copy });
  return isDeeperThan(levels, copy) && factsIn(json)[0] === json.slice(1, -1) ? [json] : [];
}

export function unprintedOf(args: readonly unknown[], message: string): string {
  if (!LEFT_OUT.test(message)) return "";
  const depths = new Map(args.filter(isData).map((object) => [object, 0]));
  const printed = typeof args[0] === "string" && args[0].includes("%s") ? 0 : PRINTED_DEPTH;
  const budget = { left: MAX_OBJECTS };
  const parts: string[] = [];
  for (const [object, depth] of depths) {
    const fields = fieldsOf(object);
    const isHidden = depth > printed || kindOf(object) === "Map";
    const flat = isHidden ? fields.filter(([, value]) => isScalar(value)) : [];
    if (isAnyError(object) && !message.includes(object.message))
      flat.unshift(["error", `${object.name}: ${object.message}`]);
    if (flat.length) parts.push(platform.format(Object.fromEntries(flat)));
    for (const [key, value] of fields) {
      if (!isData(value) || isInternal(key, value)) continue;
      if (isFactKey(key))
        parts.push(...wholeFact(key, copyOf(value, budget), isHidden ? 0 : printed - depth));
      if (depth < MAX_DEPTH && depths.size < MAX_OBJECTS && !depths.has(value))
        depths.set(value, depth + 1);
    }
  }
  return parts.length ? `\n[ ${parts.join(", ")} ]` : "";
}

/** Must be called while the call is being made, since its arguments may change. */
export function noteUnprinted(call: Call): void {
  const { occurrence } = call;
  if (occurrence.unprinted !== undefined || !call.args.some(isObject)) return;
  try {
    const text = unprintedOf(call.args, call.unredacted.message);
    occurrence.unprinted = text && call.with([text], "log").message;
  } catch {
    // An Error's own getter has thrown, so the printed text is all there is.
    occurrence.unprinted = "";
  }
}

/** What a call's shape is made from. */
export const wholeTextOf = ({ message, occurrence }: Call): string =>
  message + (occurrence.unprinted ?? "");
