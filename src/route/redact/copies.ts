// Makes what is delivered in place of the objects in which a walk has changed something.

import { standIn } from "../../core/call/format";
import { isBuiltIn, type Method } from "../../core/intercept/patch";
import { platform } from "../../platform/platform";
import { isError, isObject, kindOf } from "../../support/kinds";
import { attempt, type Entry, ERROR_KEYS, HOOKS, itemsOf, makerOf } from "./contents";
import { MARK } from "./search";

/** What a walk has learnt of one object. */
export interface Edited {
  readonly object?: object;
  readonly holders: readonly (Entry & { owner?: Edited })[];
  /** By slot, the entries that a copy has in place of the object's own. A view has no slot. */
  edits?: Map<PropertyKey | undefined, Entry>;
}

interface Job {
  readonly changed: Set<Edited>;
  readonly copies: Map<unknown, unknown>;
  readonly forLogger: boolean;
  /** Redacts a value that a copy's getter or method gives. */
  readonly again: (value: unknown) => unknown;
}

/** Each copy's original, and the values that the copy was given. */
const origins = new WeakMap<object, { original: object; values: unknown[] }>();

export const originalOf = (copy: unknown): object | undefined =>
  origins.get(copy as object)?.original;

/** Whether a logger has changed a field, as pino 8's own `redact` does to hide one. */
function isAltered(copy: object): boolean {
  const within = new Set([copy]);
  for (const one of within) {
    const now = fieldsOf(one);
    for (const [index, value] of origins.get(one)!.values.entries()) {
      if (!Object.is(value, now[index])) return true;
      if (originalOf(value)) within.add(value as object);
    }
  }
  return false;
}

const fieldsOf = (object: object): unknown[] =>
  Object.keys(object).map((key): unknown => Object.getOwnPropertyDescriptor(object, key)!.value);

const printed = (value: unknown): string => platform.inspectFully?.(value) ?? standIn([value]);

/**
 * A copy has no private fields, so what fails on it is asked of the original. A hook or a getter may
 * also mask a field, which the mark upsets, or encode one. So it must give the same for both.
 */
function lender(original: object, copy: object, again: Job["again"]) {
  return (self: unknown, use: (self: unknown) => unknown, isPure: boolean): unknown => {
    // pino's own `redact` hides fields in a clone, where the original would show them.
    if (self !== copy) return again(use(self));
    const FAILED = Symbol();
    const mine = attempt(() => again(use(copy)), FAILED);
    if (mine !== FAILED && (!isPure || typeof mine === "function")) return mine;
    if (isAltered(copy)) return mine === FAILED ? MARK : mine;
    const theirs = again(use(original));
    if (mine === FAILED || mine === undefined) return theirs;
    return Object.is(mine, theirs) || printed(mine) === printed(theirs) ? mine : MARK;
  };
}

/** An error's stack repeats its message, and a pattern may match in only one of the two. */
function alignStack(copy: Error, original: Error, again: Job["again"]): void {
  const [said, stack] = [`: ${original.message}`, String(original.stack)];
  const cleanStack = String(copy.stack);
  if (!original.message || !stack.includes(said) || cleanStack.includes(`: ${copy.message}`))
    return;
  const message = cleanStack.includes(said) ? copy.message : MARK;
  const parts = stack.split(said).map(again);
  for (const [key, value] of Object.entries({ message, stack: parts.join(`: ${message}`) }))
    Object.defineProperty(copy, key, { value, writable: true, configurable: true });
}

function fill(copy: object, { object, edits }: Edited, { copies, again }: Job): void {
  const original = object!;
  const ask = lender(original, copy, again);
  const lend = (method: Method, key: PropertyKey): Method =>
    new Proxy(method, {
      apply: (_, given, args: unknown[]) =>
        ask(given, (self) => method.apply(self, args), HOOKS.includes(key)),
    });
  const valueAt = (slot: PropertyKey, usual: unknown): unknown => {
    const value = edits?.has(slot) ? edits.get(slot)!.value : usual;
    return copies.get(value) ?? value;
  };
  let repeats = 0;
  /** Two keys may both have become the mark. */
  const keyAt = (slot: PropertyKey, usual: unknown): unknown => {
    const key = edits?.get(slot)?.key ?? usual;
    return key === MARK && usual !== MARK && repeats++ ? `${MARK} ${repeats}` : key;
  };

  for (const slot of Reflect.ownKeys(original)) {
    const own: TypedPropertyDescriptor<unknown> = Object.getOwnPropertyDescriptor(original, slot)!;
    const isField = "value" in own || (isError(original) && ERROR_KEYS.includes(slot));
    const given: unknown = isField ? Reflect.get(original, slot) : undefined;
    const isHook = typeof given === "function" && HOOKS.includes(slot);
    let value = isHook ? lend(given as Method, slot) : valueAt(slot, given);
    const get = (): unknown =>
      edits?.has(slot) || value !== undefined ? value : again(Reflect.get(original, slot));
    const holder = isField
      ? { value, writable: true }
      : { get: own.get && get, set: own.set && ((next: unknown) => void (value = next)) };
    const configurable = slot !== "length" || !Array.isArray(copy);
    const { enumerable } = own;
    Object.defineProperty(copy, keyAt(slot, slot) as string, {
      ...holder,
      enumerable,
      configurable,
    });
  }
  let slot = 0;
  for (const [key, value] of itemsOf(original)) {
    const item = valueAt(slot + 1, value);
    if (kindOf(copy) === "Set") (copy as Set<unknown>).add(item);
    else (copy as Map<unknown, unknown>).set(keyAt(slot + 1, valueAt(slot, key)), item);
    slot += 2;
  }

  const prototype = Object.getPrototypeOf(original) as object | null;
  const inherited = Object.create(prototype) as object;
  for (const key of edits?.keys() ?? []) {
    if (key === undefined || typeof key === "number") continue;
    if (Object.hasOwn(original, key) || HOOKS.includes(key)) continue;
    Object.defineProperty(inherited, key, { get: () => valueAt(key, undefined) });
  }
  const get = (_: object, key: PropertyKey, self: unknown): unknown => {
    if (key === "constructor") return Reflect.get(inherited, key);
    const member = ask(self, (one) => Reflect.get(inherited, key, one), true);
    return typeof member === "function" ? lend(member as Method, key) : member;
  };
  const maker: unknown =
    prototype && Object.getOwnPropertyDescriptor(prototype, "constructor")?.value;
  const isPlain = (!prototype || isBuiltIn(maker)) && kindOf(copy) === kindOf(original);
  const needsNone = isPlain && !Reflect.ownKeys(inherited).length;
  origins.set(copy, { original, values: [] });
  Object.setPrototypeOf(copy, needsNone ? prototype : new Proxy(inherited, { get }));
  if (isError(original)) alignStack(copy as Error, original, again);
  origins.set(copy, { original, values: fieldsOf(copy) });
}

/** An empty copy, or what stands for an object that cannot be copied. */
function replacementFor({ object, edits }: Edited, { forLogger }: Job): unknown {
  const Maker = makerOf(object!);
  const onlyInView = edits?.size === 1 && edits.has(undefined);
  if (Maker && !onlyInView) {
    Reflect.ownKeys(object!);
    const blank = new Maker();
    Reflect.deleteProperty(blank, "stack");
    return blank;
  }
  // JSON leaves a function out.
  if (typeof object === "function") return { [MARK]: () => MARK }[MARK];
  // A socket's handle leads back to its request, and a serializer asks it for the address.
  return forLogger && !onlyInView && kindOf(object) === "Object" ? object : MARK;
}

/** Adds to `copies` each changed object, and each that leads to one. */
export function copiesOf(job: Job): void {
  const { changed, copies } = job;
  for (const visit of changed) {
    const replacement = attempt(() => replacementFor(visit, job), MARK);
    if (replacement === visit.object) continue;
    copies.set(visit.object, replacement);
    if (isObject(replacement)) copies.set(replacement, replacement);
    for (const place of visit.holders) {
      const { owner, slot } = place;
      if (owner) changed.add(owner);
      if (owner) (owner.edits ??= new Map()).set(slot, place);
    }
  }
  for (const visit of changed) {
    const copy = copies.get(visit.object);
    if (typeof copy === "object") fill(copy!, visit, job);
  }
}
