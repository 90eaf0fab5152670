import { isBuiltIn, type Method } from "../../core/intercept/patch";
import { emptyLike, HOOKS, showsPrivateState } from "./contents";

/** Searching a result runs the `toJSON` of the copies in it, which may lead back to that result. */
let searching = false;

/**
 * An empty object for a logger to get in place of `object`, if one can serve. It cannot where a
 * `toJSON` needs the original, and so would show the fields that the logger has hidden in the copy.
 */
export function emptyForLogger(object: object): object | undefined {
  const { toJSON } = object as { toJSON?: unknown };
  const needsOriginal = typeof toJSON === "function" && showsPrivateState(toJSON as Method);
  return needsOriginal && Object.keys(object).length ? undefined : emptyLike(object);
}

/**
 * A logger's serializers use an object's getters and methods, and a copy has no private fields for
 * those to read. So what fails on the copy is done on the original, and its result is redacted.
 */
export function inheritFrom(
  original: object,
  copy: object,
  redact: (value: unknown) => unknown,
): void {
  const redactResult = (result: unknown): unknown => {
    if (searching || typeof result === "function") return result;
    searching = true;
    try {
      return redact(result);
    } finally {
      searching = false;
    }
  };
  const either = (self: unknown, use: (self: unknown) => unknown, mustGive: boolean): unknown => {
    // pino's own `redact` hides fields in a clone, where the original would show them.
    if (self !== copy) return use(self);
    try {
      const result = use(self);
      // State that is kept in a WeakMap reads as undefined.
      if (result !== undefined || !mustGive) return redactResult(result);
    } catch {
      // It is tried again below.
    }
    return redactResult(use(original));
  };
  const lent = (method: Method, key: PropertyKey): Method =>
    function (...args) {
      return either(this, (self) => method.apply(self, args), HOOKS.includes(key));
    };

  for (const key of HOOKS) {
    const own: unknown = Object.getOwnPropertyDescriptor(original, key)?.value;
    if (typeof own === "function") Reflect.set(copy, key, lent(own as Method, key));
  }
  const prototype = Object.getPrototypeOf(original) as object | null;
  if (!prototype || isBuiltIn(Object.getOwnPropertyDescriptor(prototype, "constructor")?.value))
    return;
  const get = (target: object, key: PropertyKey, receiver: unknown): unknown => {
    const member = either(receiver, (self) => Reflect.get(target, key, self), true);
    const isMethod = typeof member === "function" && key !== "constructor";
    return isMethod ? lent(member as Method, key) : member;
  };
  Object.setPrototypeOf(copy, new Proxy(Object.create(prototype) as object, { get }));
}
