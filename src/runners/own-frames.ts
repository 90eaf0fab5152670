/** A frame in this package, with the one above it if that only carries our async context. */
const OWN_FRAME =
  /(\n +at AsyncLocalStorage\.run \(node:.*)?\n +at .*(mock-console-kit|jest-mock-console)[\\/]dist[\\/].*/g;

/** An adapter that calls a test's code is in the stack of what it throws. This takes it out again. */
export function dropOwnFrames(thrown: unknown): void {
  const seen = new Set<unknown>();
  for (let error = thrown; error && !seen.has(error); error = (error as Error).cause) {
    seen.add(error);
    const { stack } = error as Error;
    const clean = typeof stack === "string" ? stack.replace(OWN_FRAME, "") : stack;
    if (clean !== stack) Reflect.set(error as Error, "stack", clean);
  }
}
