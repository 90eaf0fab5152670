// A logger's serializers use an object's getters and methods, and a copy has no private fields for
// those to read. So what fails on the copy is done on the original, and its result is redacted.

import { isBuiltIn, type Method } from "../../core/intercept/patch";
import { emptyLike, HOOKS, INSPECT } from "./contents";
import { MARK } from "./search";

type Use = (self: unknown) => unknown;

/** Searching a result runs the `toJSON` of the copies in it, which may lead back to that result. */
let searching = false;

/** What each copy held when the logger got it. */
const given = new WeakMap<object, unknown[]>();

/** Whether the logger has changed a field, as pino 9's own `redact` does to hide one. */
function isAltered(copy: object): boolean {
  const copies = new Set([copy]);
  for (const one of copies) {
    const now: unknown[] = Object.values(one);
    for (const [index, value] of given.get(one)!.entries()) {
      if (!Object.is(value, now[index])) return true;
      if (given.has(value as object)) copies.add(value as object);
    }
  }
  return false;
}

/** Stands in for what cannot be copied at all, such as a function, a Promise or a RegExp. */
export function shellOf(original: object): object {
  const shell =
    typeof original === "function"
      ? function (this: unknown, ...args: unknown[]): unknown {
          return Reflect.apply(original, this, args);
        }
      : {};
  return Object.setPrototypeOf(shell, Object.getPrototypeOf(original) as object | null) as object;
}

/** `unlisted` has the values that the copy holds under no key, for the class's methods to read. */
export function inheritFrom(
  original: object,
  copy: object,
  redact: (value: unknown) => unknown,
  unlisted: ReadonlyMap<unknown, unknown>,
): void {
  const isShell = !emptyLike(original);
  const redactResult = (result: unknown): unknown => {
    // Node's `inspect` calls a hook again until it returns the object that it was called on.
    if (result === original || result === copy) return copy;
    if (searching || typeof result === "function") return result;
    searching = true;
    try {
      return redact(result);
    } finally {
      searching = false;
    }
  };
  const fromOriginal = (use: Use): unknown => {
    const result = use(original);
    const mayShowHidden = result !== undefined && typeof result !== "function" && isAltered(copy);
    return mayShowHidden ? MARK : redactResult(result);
  };
  const either = (self: unknown, use: Use, mustGive: boolean): unknown => {
    // pino's own `redact` hides fields in a clone, where the original would show them.
    if (self !== copy) return use(self);
    if (isShell) return fromOriginal(use);
    try {
      const result = use(self);
      // State that is kept in a WeakMap reads as undefined.
      if (result !== undefined || !mustGive) return redactResult(result);
    } catch {
      // It is tried again below.
    }
    return fromOriginal(use);
  };
  const lent = (method: Method, key: PropertyKey): Method =>
    function (...args) {
      const use: Use = (self) => method.apply(self, args);
      // It may print as a pair what it keeps apart, so that a copy's text would lack half of a match.
      if (key === INSPECT && this === copy && !isAltered(copy)) return fromOriginal(use);
      return either(this, use, HOOKS.includes(key));
    };

  for (const key of HOOKS) {
    const own: unknown = Object.getOwnPropertyDescriptor(original, key)?.value;
    if (typeof own === "function") Reflect.set(copy, key, lent(own as Method, key));
  }
  given.set(copy, Object.values(copy));
  const prototype = Object.getPrototypeOf(original) as object | null;
  if (!prototype) return;
  if (!isShell && isBuiltIn(Object.getOwnPropertyDescriptor(prototype, "constructor")?.value))
    return;
  const get = (target: object, key: PropertyKey, receiver: unknown): unknown => {
    if (unlisted.has(key)) return unlisted.get(key);
    if (isShell && key === INSPECT && !(key in target)) return lent(inspectItself, key);
    const member = either(receiver, (self) => Reflect.get(target, key, self), true);
    const isMethod = typeof member === "function" && key !== "constructor";
    return isMethod ? lent(member as Method, key) : member;
  };
  Object.setPrototypeOf(copy, new Proxy(Object.create(prototype) as object, { get }));
}

/** Has the arguments with which Node calls a hook. */
const inspectItself: Method = function (this: unknown, depth, options, inspect) {
  return (inspect as Method)(this, { ...(options as object), depth });
};
