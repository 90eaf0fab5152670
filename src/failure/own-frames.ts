/** A frame in this package, or one that only carries an async context. */
const OWN_FRAME =
  /\n +(?:│ +)?at (AsyncLocalStorage\.run \(node:|.*(mock-console-kit|jest-mock-console)[\\/]dist[\\/]).*/g;

/** An adapter that calls a test's code is in the stack of what that throws. */
export const withoutOwnFrames = (stack: string): string => stack.replace(OWN_FRAME, "");

/** Takes our frames out of an error and its causes. */
export function dropOwnFrames(thrown: unknown): void {
  const seen = new Set<unknown>();
  for (let error = thrown; error && !seen.has(error); error = (error as Error).cause) {
    seen.add(error);
    const { stack } = error as Error;
    const clean = typeof stack === "string" ? withoutOwnFrames(stack) : stack;
    if (clean !== stack) Reflect.set(error as Error, "stack", clean);
  }
}
