import { standIn } from "../../core/call/format";
import type { Level } from "../../core/call/levels";
import type { Method } from "../../core/intercept/patch";
import { isRecord } from "../../core/support/kinds";
import type { Redactor } from "../redact/redactor";
import type { Logger } from "./logger";

type Pino = Record<string | symbol, unknown> & {
  level: string;
  levels: { values: object; labels: Record<number, Level> };
};

/** pino keeps its parts under symbols. Its build for browsers has none of them. */
function symbolOf(object: object | null, name: string): symbol | undefined {
  if (!object) return undefined;
  const own = Object.getOwnPropertySymbols(object).find(
    ({ description }) => description === `pino.${name}`,
  );
  return own ?? symbolOf(Object.getPrototypeOf(object) as object | null, name);
}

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
  const [write, bindings, mixin, messageKey, errorKey, time, levelCache] = [
    "write",
    "chindings",
    "mixin",
    "messageKey",
    "errorKey",
    "time",
    "lsCache",
  ].map((name) => symbolOf(pino, name));
  const part = (key: symbol | undefined, owner = pino): unknown => key && owner[key];
  const errorName = (part(errorKey) as string | undefined) ?? "err";
  const firstLevel = pino.level;

  /** The logger, with its bindings and what its mixin gives redacted. */
  const redacted = (logger: Pino, redactor: Redactor): Pino => {
    const view = Object.create(logger) as Pino;
    const fields = parseFields(part(bindings, logger));
    const clean = redactor.value(fields);
    if (bindings && clean !== fields) view[bindings] = `,${JSON.stringify(clean).slice(1, -1)}`;
    const add = part(mixin, logger) as Method | undefined;
    if (add) view[mixin!] = (...args: unknown[]) => redactor.value(add(...args));
    return view;
  };

  return {
    winston: false,
    levels: Object.keys(pino.levels.values),
    ownKeys() {
      const pieces = [
        part(bindings),
        (part(time) as Method | undefined)?.(),
        Object.values(part(levelCache) ?? {})[0],
      ];
      // With all three of `method`, `headers` and `socket`, pino takes the fields for a request.
      return [
        String(part(messageKey)),
        errorName,
        "socket",
        "setHeader",
        ...pieces.flatMap((one) => Object.keys(parseFields(one))),
      ];
    },
    write: (level, message, fields, error) =>
      (pino[level] as Method)({ ...fields, ...(error && { [errorName]: error }) }, message),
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
            finish(args, redactor) {
              const [first, second] = args;
              const line =
                typeof first === "object"
                  ? [first, second]
                  : [null, args.length > 1 ? standIn(args) : first];
              return usual.call(redacted(logger, redactor), ...line, number);
            },
          }
        );
      },
    },
    afterRestore() {
      // The methods that were put back are those of the level that the logger had at first.
      const { level } = pino;
      if (level !== firstLevel) pino.level = level;
    },
  };
}
