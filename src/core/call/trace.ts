import type { Method } from "../intercept/patch";

/** Deep enough to get from inside React back to the project's own code. */
const FRAME_LIMIT = 100;

// Reading a global is slow inside a test sandbox.
const Errors = Error;
const { set } = Reflect;

/** What we use of V8's unformatted frames. */
export interface CallSite {
  getFileName(): string | null | undefined;
  getFunctionName(): string | null;
  getPosition(): number;
}

export interface Trace {
  stack?: unknown;
}

/** Takes the stack below a running function. Engines format it only when it is read. */
export function trace(below: Method, limit = FRAME_LIMIT): Trace {
  if (typeof Errors.captureStackTrace !== "function") {
    const lines = String(new Errors().stack).split("\n");
    const ours = lines.findIndex((line) => line.includes(below.name));
    return { stack: lines.slice(ours + 1).join("\n") };
  }
  const holder: Trace = {};
  const usual = Errors.stackTraceLimit;
  const changed = usual !== limit && set(Errors, "stackTraceLimit", limit);
  Errors.captureStackTrace(holder, below);
  if (changed) Errors.stackTraceLimit = usual;
  return holder;
}

const unformatted = (_: Error, sites: CallSite[]): CallSite[] => sites;

/** V8's unformatted frames below a running function: cheap to get, but not source-mapped. */
export function callSites(below: Method, limit?: number): CallSite[] {
  // eslint-disable-next-line @typescript-eslint/unbound-method -- saved to be put back
  const prepare = Errors.prepareStackTrace;
  set(Errors, "prepareStackTrace", unformatted);
  const { stack } = trace(below, limit);
  set(Errors, "prepareStackTrace", prepare);
  return Array.isArray(stack) ? (stack as CallSite[]) : [];
}
