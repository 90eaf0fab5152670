import { sep } from "node:path";
import { messageOf } from "../../support/error";
import { dropOwnFrames, withoutOwnFrames } from "../../failure/own-frames";

/** The stack that each error had when a test first failed with it. */
const firstStacks = new WeakMap<object, string>();

/** A real error of the same class, whose fields are read from the original. */
function copyOf(error: Error): Error {
  const copy = Object.setPrototypeOf(new Error(), Object.getPrototypeOf(error) as object) as Error;
  // The class's getters, such as DOMException's, work only on the original.
  const keys = new Set([...Object.getOwnPropertyNames(error), "name", "message"]);
  for (const key in error) keys.add(key);
  for (const key of keys) {
    Object.defineProperty(copy, key, {
      value: Reflect.get(error, key),
      enumerable: Object.prototype.propertyIsEnumerable.call(error, key),
      writable: true,
      configurable: true,
    });
  }
  return copy;
}

/**
 * Mocha shows one error for a test. Text at the end of its stack reaches every reporter, in parallel
 * too. The error stays the same object, unless it is frozen or another test has failed with it.
 */
export function withNotes(error: Error, notes: readonly string[]): Error {
  dropOwnFrames(error);
  const shared = firstStacks.has(error);
  const own = firstStacks.get(error) ?? withoutOwnFrames(String(error.stack ?? error.message));
  firstStacks.set(error, own);
  // Mocha 12 takes all above a final run of frames for the message, and may show a diff in its place.
  const stack = notes.length ? `${[own, ...notes].join("\n\n")}\n ` : own;
  if (stack === (error.stack ?? error.message)) return error;
  // Of an error from another realm, a parallel worker sends only the enumerable fields.
  const enumerable = !((error as unknown) instanceof Error);
  const field = { value: stack, enumerable, writable: true, configurable: true };
  const result = shared || !Object.isExtensible(error) ? copyOf(error) : error;
  Reflect.defineProperty(result, "stack", field);
  return result;
}

const LOGGED_FRAME = /\n +│ +at .*/g;

/**
 * Mocha edits the frames in a stack, and prints a failure twice if its message is then no part of it.
 * So the frames of a logged Error, which are in our message, get the same edits beforehand.
 */
export function fitFailure(error: unknown): unknown {
  if (!(error instanceof Error) || String(error.message).search(LOGGED_FRAME) < 0) return error;
  const message = withoutOwnFrames(error.message).replace(LOGGED_FRAME, (frame) =>
    /node_modules[\\/]mocha[\\/]/.test(frame) ? "" : frame.replace(`(${process.cwd()}${sep}`, "("),
  );
  if (message === error.message) return error;
  return Object.assign(error, {
    stack: error.stack?.replace(error.message, () => message),
    message,
  });
}

/** One error for the several that a scope may end with. */
export function combine([first, ...others]: readonly unknown[]): Error {
  const error = first instanceof Error ? first : new Error(messageOf(first));
  return others.length ? withNotes(error, others.map(messageOf)) : error;
}
