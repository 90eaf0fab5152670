import type { Call } from "../../core/call/call";
import { isDataLevel } from "../../core/call/levels";
import { isError, isPlain, isRecord } from "../../support/kinds";
import { countPlaceholders } from "../../support/placeholders";
import { type Redactor, TEXT_ALONE } from "../redact/redactor";
import { LineRedactor } from "./line-redactor";
import type { Logger } from "./logger";
import { pinoOf } from "./pino";
import { winstonOf } from "./winston";
import { SPLAT } from "../redact/arguments";
import { LEVEL, LINE } from "./winston-formats";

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

const WINSTON_SYMBOLS: readonly symbol[] = [LEVEL, LINE, SPLAT];

export function loggerOf(value: object): Logger | undefined {
  const { levels, child } = value as Record<string, unknown>;
  if (!isRecord(levels) || typeof child !== "function") return undefined;
  return winstonOf(value) ?? pinoOf(value);
}

/** Parts a call into the words of its message, the fields of its plain objects, and its first Error. */
function split(logger: Logger, call: Call): { words: Call; fields: object; error?: Error } {
  if (isDataLevel(call.level) || call.level === "assert") return { words: call, fields: {} };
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
  return { words: call.with(parts, "log"), fields, error };
}

export function writeToLogger(
  logger: Logger,
  level: string,
  call: Call,
  redactor?: Redactor,
): unknown {
  if (!redactor || !logger.redacting) {
    const { words, fields, error } = split(logger, redactor?.call(call) ?? call);
    return logger.write(level, words.message, fields, error);
  }
  const hasValues =
    !isDataLevel(call.level) && call.args.some((arg) => isPlain(arg) || isError(arg));
  const { words, fields, error } = split(logger, hasValues ? redactor.loggerCall(call) : call);
  const { message } = redactor.call(words, TEXT_ALONE).unredacted;
  const line = new LineRedactor(redactor, call);
  const hooked = <T>(value: T): T => (logger.isHooked ? line.forCode(value) : value);
  return logger.redacting(line, () =>
    logger.write(level, hooked(message), hooked(fields), hooked(error)),
  );
}
