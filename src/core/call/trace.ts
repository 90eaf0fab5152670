import { platform } from "../../platform/platform";
import { type Method, patchOf } from "../intercept/patch";
import { getOrCreate } from "../../support/maps";
import { type Frame, parseFrames } from "./frames";

/** Deep enough to get from inside React back to the project's own code. */
const FRAME_LIMIT = 100;

// Reading a global is slow inside a test sandbox.
const Errors = Error as Omit<ErrorConstructor, "prepareStackTrace"> & {
  new (): Error;
  prepareStackTrace?: unknown;
};
const { set } = Reflect;

/** What we use of V8's unformatted frames. */
export interface CallSite {
  getFileName(): string | null | undefined;
  getFunctionName(): string | null;
  getPosition(): number;
  getTypeName(): string | null;
  isAsync(): boolean;
  toString(): string;
}

export interface Trace {
  stack?: unknown;
  /** Whether there were more frames, which a browser has kept to itself. */
  topOnly?: boolean;
  /** Whether its first frames may be those of a wrapper that a page has put on its console. */
  mayBeWrapped?: boolean;
  /** Whether its frame is only the address of a request: `from` tests that, but no code is there. */
  ofRequest?: boolean;
}

/** One frame as the program's own stacks would show it, and what it says if it can be a caller. */
interface MappedSite {
  readonly text: string;
  readonly frame: Frame | undefined;
}

type Formatter = (error: object, sites: readonly CallSite[]) => unknown;

/** Takes the stack below a running function. Engines format it only when it is read. */
export function trace(below: Method, limit = FRAME_LIMIT): Trace {
  if (typeof Errors.captureStackTrace !== "function") {
    const lines = String(new Errors().stack).split("\n");
    // A stack has the name in a function's source, which for a console's entry is not its `name`.
    const name = patchOf(below) ? "consoleEntry" : below.name;
    const ours = lines.findIndex((line) => line.includes(name));
    return { stack: lines.slice(ours + 1).join("\n") };
  }
  const holder: Trace = {};
  const usual = Errors.stackTraceLimit;
  const changed = usual !== limit && set(Errors, "stackTraceLimit", limit);
  Errors.captureStackTrace(holder, below);
  if (changed) Errors.stackTraceLimit = usual;
  return holder;
}

const unformatted: Formatter = (_, sites) => sites;

/** V8's unformatted frames, or the text of the stack where the engine has already made that. */
export function readTrace(holder: Trace): readonly CallSite[] | string {
  const usual = Errors.prepareStackTrace;
  set(Errors, "prepareStackTrace", unformatted);
  const { stack } = holder;
  set(Errors, "prepareStackTrace", usual);
  if (Array.isArray(stack)) return stack as CallSite[];
  // V8 puts a heading above the frames.
  return typeof stack === "string" ? stack.replace(/^Error(:.*)?(\n|$)/, "") : "";
}

/** V8's unformatted frames below a running function: cheap to get, but not source-mapped. */
export function callSites(below: Method, limit?: number): readonly CallSite[] {
  const sites = readTrace(trace(below, limit));
  return typeof sites === "string" ? [] : sites;
}

/** By formatter, then by place in the code. */
const mapped = new WeakMap<Formatter, Map<string, MappedSite>>();

const plainly: Formatter = (_, [site]) => `Error\n    at ${String(site)}`;

/**
 * Source-maps one frame, through whatever formats the program's stacks. That is most of what an
 * origin costs, so each place is mapped once. Some formatters name a function after its `caller`.
 */
export function mapSite(site: CallSite, caller: CallSite | undefined): MappedSite {
  const found = Errors.prepareStackTrace ?? platform.outerStackFormatter?.();
  const format = typeof found === "function" ? (found as Formatter) : plainly;
  const map = (): MappedSite => {
    const stack = format({ name: "Error", message: "" }, caller ? [site, caller] : [site]);
    const text = typeof stack === "string" ? (/^[ \t]+at .*/m.exec(stack)?.[0] ?? "") : "";
    return { text, frame: parseFrames(text)[0] };
  };
  const file = site.getFileName();
  if (!file) return map();
  const places = getOrCreate(mapped, format, () => new Map());
  return getOrCreate(places, `${site.getPosition()}${file}`, map);
}

/** React reads an owner's stack with the formatter switched off, and so without source maps. */
export function withStackFormatterPinned<T>(action: () => T): T {
  const key = "prepareStackTrace";
  const usual = Object.getOwnPropertyDescriptor(Errors, key);
  const formatter = Errors[key];
  if (!formatter || !usual?.configurable) return action();
  Object.defineProperty(Errors, key, { get: () => formatter, set: () => undefined });
  try {
    return action();
  } finally {
    Object.defineProperty(Errors, key, usual);
  }
}
