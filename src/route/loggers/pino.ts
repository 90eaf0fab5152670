import { standIn } from "../../core/call/format";
import type { Level } from "../../core/call/levels";
import type { Method } from "../../core/intercept/patch";
import { isRecord } from "../../support/kinds";
import { symbolOf } from "../symbols";
import type { Logger } from "./logger";
import { redactingLines } from "./pino-line";

type Pino = Record<string | symbol, unknown> & {
  level: string;
  levels: { values: object; labels: Record<number, Level> };
};

/** pino keeps fields as pieces of JSON, such as `,"pid":1`. */
function parseFields(piece: unknown): Record<string, unknown> {
  try {
    return JSON.parse(`{${(piece as string).replace(/^[{,]/, "")}}`) as Record<string, unknown>;
  } catch {
    return {};
  }
}

export function pinoOf(value: object): Logger | undefined {
  const pino = value as Pino;
  if (!isRecord(pino.levels.values)) return undefined;
  // pino keeps its parts under symbols. Its build for browsers has none of them.
  const [write, bindings, hooks, messageKey, errorKey, time, levelCache, levelValue] = [
    "write",
    "chindings",
    "hooks",
    "messageKey",
    "errorKey",
    "time",
    "lsCache",
    "levelVal",
  ].map((name) => symbolOf(pino, `pino.${name}`));
  const part = (key: symbol | undefined): unknown => key && pino[key];
  const errorName = (part(errorKey) as string | undefined) ?? "err";
  const messageName = (part(messageKey) as string | undefined) ?? "msg";
  /** A child has none, and follows its parent, until its level is set. */
  const ownLevel = (): string | undefined =>
    levelValue && !Object.hasOwn(pino, levelValue) ? undefined : pino.level;
  const firstLevel = ownLevel();

  return {
    winston: false,
    levels: Object.keys(pino.levels.values),
    messageKey: messageName,
    isHooked: Boolean((part(hooks) as { logMethod?: unknown } | undefined)?.logMethod),
    ownKeys() {
      const pieces = [
        part(bindings),
        (part(time) as Method | undefined)?.(),
        Object.values(part(levelCache) ?? {})[0],
      ];
      // With all three of `method`, `headers` and `socket`, pino takes the fields for a request.
      return [
        messageName,
        errorName,
        "socket",
        "setHeader",
        ...pieces.flatMap((one) => Object.keys(parseFields(one))),
      ];
    },
    write: (level, message, fields, error) =>
      (pino[level] as Method)({ ...fields, ...(error && { [errorName]: error }) }, message),
    redacting: redactingLines(pino),
    innermost: write && {
      key: write,
      read(receiver, [fields, message, number], usual) {
        const logger = receiver as Pino;
        const level = logger.levels.labels[number as number];
        const hasFields = fields !== null && fields !== undefined;
        return (
          level && {
            level,
            args: [...(hasFields ? [fields] : []), ...(message === undefined ? [] : [message])],
            finish(...args) {
              const [first, second] = args;
              const line =
                typeof first === "object"
                  ? [first, second]
                  : [null, args.length > 1 ? standIn(args) : first];
              return usual.call(logger, ...line, number);
            },
          }
        );
      },
    },
    afterRestore() {
      // The methods that were put back are those of the level that the logger had at first.
      const level = ownLevel();
      if (level && level !== firstLevel) pino.level = level;
    },
  };
}
