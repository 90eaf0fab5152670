import type { Call } from "../core/call/call";
import { isError, isPlain, isRecord } from "../core/support/kinds";
import { isDataLevel } from "../core/call/levels";
import type { Method } from "../core/intercept/patch";
import { countPlaceholders } from "../core/support/placeholders";

export interface Logger {
  /** Otherwise it is pino, which unlike winston also runs in browsers. */
  readonly winston: boolean;
  readonly levels: readonly string[];
}

/** Fields that a logger writes itself. An object that has one stays part of the message. */
const RESERVED = [
  "level",
  "message",
  "msg",
  "time",
  "timestamp",
  "pid",
  "hostname",
  "err",
  "stack",
];

/** Recognises a winston or pino logger by its shape, so that neither has to be loaded. */
export function loggerOf(value: object): Logger | undefined {
  const { levels, transports, child } = value as Record<string, unknown>;
  if (!isRecord(levels) || typeof child !== "function") return undefined;
  if (Array.isArray(transports)) return { winston: true, levels: Object.keys(levels) };
  return isRecord(levels.values)
    ? { winston: false, levels: Object.keys(levels.values) }
    : undefined;
}

/** Splits a call into a message, the fields of its plain objects, and its first Error. */
function structure(call: Call): { message: string; fields: object; error?: Error } {
  if (isDataLevel(call.level) || call.level === "assert")
    return { message: call.message, fields: {} };
  const consumed = countPlaceholders(call.args[0]);
  let fields = {};
  let error: Error | undefined;
  const parts = call.args.flatMap((arg, index) => {
    if (consumed && index <= consumed) return [arg];
    if (!error && isError(arg)) return [(error = arg).message];
    if (!isPlain(arg)) return [arg];
    const keys = Object.keys(arg);
    if (!keys.length || keys.some((key) => RESERVED.includes(key) || key in fields)) return [arg];
    fields = { ...fields, ...arg };
    return [];
  });
  return { message: call.with(parts, "log").message, fields, error };
}

/** Writes a call in the logger's own convention. */
export function writeToLogger(
  target: object,
  { winston }: Logger,
  level: string,
  call: Call,
): unknown {
  const { message, fields, error } = structure(call);
  const methods = target as Record<string, Method>;
  return !winston
    ? methods[level]!({ ...fields, ...(error && { err: error }) }, message)
    : methods.log!({ ...fields, ...(error && { stack: error.stack }), level, message });
}
