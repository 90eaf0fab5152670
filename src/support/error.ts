/** An error whose stack is the given frames, so that the runner points at the user's code. */
export function errorAt(message: string, frames: string): Error {
  const error = new Error(message);
  error.stack = `Error: ${message}\n${frames}`;
  return error;
}

/** Anything can be thrown. */
export function messageOf(thrown: unknown): string {
  return (thrown as Error | undefined)?.message ?? String(thrown);
}

/** A hook can throw only one error. */
export function throwAll(errors: readonly unknown[]): void {
  if (errors.length > 1) throw new Error(errors.map(messageOf).join("\n\n"));
  if (errors.length) throw errors[0];
}
