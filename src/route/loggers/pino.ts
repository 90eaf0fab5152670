import { standIn } from "../../core/call/format";
import type { Level } from "../../core/call/levels";
import type { Method } from "../../core/intercept/patch";
import { isRecord } from "../../support/kinds";
import type { Logger } from "./logger";
import { redactingLines } from "./pino-line";
import { partsOf } from "./pino-parts";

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
  const { keyOf, part } = partsOf(pino);
  const errorKey = part<string | undefined>("errorKey") ?? "err";
  const messageKey = part<string | undefined>("messageKey") ?? "msg";
  const redacting = redactingLines(pino);
  /** A child has none, and follows its parent, until its level is set. */
  const ownLevel = (): string | undefined =>
    redacting && !Object.hasOwn(pino, keyOf("levelVal")) ? undefined : pino.level;
  const firstLevel = ownLevel();

  return {
    winston: false,
    levels: Object.keys(pino.levels.values),
    messageKey,
    isHooked: Boolean(redacting && part("hooks").logMethod),
    ownKeys() {
      const pieces = [
        part("chindings"),
        part<Method | undefined>("time")?.(),
        Object.values(part("lsCache") ?? {})[0],
      ];
      // With all three of `method`, `headers` and `socket`, pino takes the fields for a request.
      return [
        messageKey,
        errorKey,
        "socket",
        "setHeader",
        ...pieces.flatMap((one) => Object.keys(parseFields(one))),
      ];
    },
    write: (level, message, fields, error) =>
      (pino[level] as Method)({ ...fields, ...(error && { [errorKey]: error }) }, message),
    redacting,
    innermost: redacting && {
      key: keyOf("write"),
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
