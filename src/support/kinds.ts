/** The built-in kind of a value. Unlike `instanceof`, this works across realms. */
export function kindOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

/** Whether it is no primitive. A function is an object too. */
export function isObject(value: unknown): value is object {
  return Object(value) === value;
}

export function isRegExp(value: unknown): value is RegExp {
  return kindOf(value) === "RegExp";
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return kindOf(value) === "Object";
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === "function";
}

export function toList<T>(value: T | readonly T[]): readonly T[] {
  return Array.isArray(value) ? (value as readonly T[]) : [value as T];
}

export function isError(value: unknown): value is Error {
  return kindOf(value) === "Error" || value instanceof Error;
}

/** An object literal from any realm, known by the length of its prototype chain. */
export function isPlain(value: unknown): value is Record<string, unknown> {
  return isRecord(value) && Object.getPrototypeOf(Object.getPrototypeOf(value) ?? value) === null;
}
