import type { Call } from "../../core/call/call";
import { isDataLevel } from "../../core/call/levels";
import { isError, isObject, isPlain, isRecord } from "../../support/kinds";
import { countPlaceholders } from "../../support/placeholders";
import type { Redactor } from "../redact/redactor";
import type { Logger } from "./logger";
import { pinoOf } from "./pino";
import { winstonOf } from "./winston";

/** Keys that either logger or its usual formats write. With `toJSON`, a field would replace the line. */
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
  "toJSON",
];

const WINSTON_SYMBOLS = ["level", "message", "splat"].map((name) => Symbol.for(name));

export function loggerOf(value: object): Logger | undefined {
  const { levels, child } = value as Record<string, unknown>;
  if (!isRecord(levels) || typeof child !== "function") return undefined;
  return winstonOf(value) ?? pinoOf(value);
}

/** Writes a call as a message, the fields of its plain objects, and its first Error. */
export function writeToLogger(
  logger: Logger,
  level: string,
  given: Call,
  redactor?: Redactor,
): unknown {
  if (isDataLevel(given.level) || given.level === "assert")
    return logger.write(level, (redactor?.call(given) ?? given).message, {}, undefined);
  // Without objects the call is all message, and that is searched below.
  const call =
    redactor && given.args.some(isObject) ? redactor.loggerCall(given, logger.isHooked) : given;
  const consumed = countPlaceholders(call.args[0]);
  let fields = {};
  let error: Error | undefined;
  const parts = call.args.flatMap((arg, index) => {
    if (consumed && index <= consumed) return [arg];
    if (!error && isError(arg)) return [(error = arg).message];
    if (!isPlain(arg)) return [arg];
    // An object with a key that is taken stays part of the message.
    const taken = [...RESERVED, ...logger.ownKeys()];
    const collides = (key: string | symbol): boolean =>
      typeof key === "symbol"
        ? WINSTON_SYMBOLS.includes(key)
        : taken.includes(key) || key in fields;
    if (!Object.keys(arg).length || Reflect.ownKeys(arg).some(collides)) return [arg];
    fields = { ...fields, ...arg };
    return [];
  });
  const { message } = call.with(parts, "log");
  return logger.write(level, redactor?.text(message, parts) ?? message, fields, error);
}
