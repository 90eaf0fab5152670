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
