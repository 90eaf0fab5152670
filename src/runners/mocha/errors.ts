import { messageOf } from "../../failure/error";

/** Mocha shows one error for a test. Text at the end of its stack reaches every reporter, in parallel too. */
export function combine(errors: readonly unknown[], lines: readonly string[]): unknown {
  const [first, ...others] = errors;
  const more = [...others.map(messageOf), ...lines];
  if (!more.length) return first;
  const editable = first instanceof Error && !Object.isFrozen(first);
  const error = editable ? first : new Error(messageOf(first));
  error.stack = [error.stack, ...more].join("\n\n");
  return error;
}

/** What `this.skip()` throws. */
export function isSkip(error: unknown): boolean {
  return /^Pending(Error)?$/.test((error as object | undefined)?.constructor?.name ?? "");
}
