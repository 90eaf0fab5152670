import { standIn } from "../../core/call/format";
import type { Level } from "../../core/call/levels";
import { addPatch, type Method, removePatch } from "../../core/intercept/patch";
import { isRecord } from "../../support/kinds";
import type { Redactor } from "../redact/redactor";
import { symbolOf } from "../symbols";
import type { Logger } from "./logger";
import { userCodeOf } from "./pino-user-code";

type Pino = Record<string | symbol, unknown> & {
  level: string;
  levels: { values: object; labels: Record<number, Level> };
};

const METADATA = Symbol.for("pino.metadata");

interface Stream {
  [METADATA]?: boolean;
  /** Those of a multistream. */
  streams?: { stream: Stream }[];
  lastMsg?: unknown;
  lastObj?: unknown;
  lastLogger?: Pino;
}

/** Whether a stream is told the values of each line, beside its text. */
const readsValues = (stream: Stream): boolean =>
  Boolean(stream[METADATA]) && (stream.streams?.some((one) => readsValues(one.stream)) ?? true);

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
  const [write, bindings, output, messageKey, errorKey, time, levelCache] = [
    "write",
    "chindings",
    "stream",
    "messageKey",
    "errorKey",
    "time",
    "lsCache",
  ].map((name) => symbolOf(pino, `pino.${name}`));
  const part = (key: symbol | undefined, owner = pino): unknown => key && owner[key];
  const errorName = (part(errorKey) as string | undefined) ?? "err";
  const userCode = userCodeOf(pino);
  const firstLevel = pino.level;

  function redactValues(stream: Stream, redactor: Redactor): void {
    const { lastMsg, lastObj, lastLogger } = stream;
    stream.lastMsg = redactor.value(lastMsg);
    stream.lastObj = redactor.value(lastObj);
    const fields = `{${(part(bindings, lastLogger) as string).slice(1)}}`;
    const clean = redactor.text(fields);
    if (clean === fields) return;
    stream.lastLogger = Object.create(lastLogger!, {
      [bindings!]: { value: `,${clean.slice(1, -1)}` },
    }) as Pino;
  }

  function redacting<T>(redactor: Redactor, action: () => T): T {
    // A logger's children share its stream, and each line reaches it before the call returns.
    const stream = part(output) as Stream;
    const onWrite = addPatch(stream, "write", (line) => {
      if (readsValues(stream)) redactValues(stream, redactor);
      return onWrite.next!.call(stream, redactor.value(line));
    });
    const release = userCode.guard(redactor);
    try {
      return action();
    } finally {
      removePatch(onWrite);
      release();
    }
  }

  return {
    winston: false,
    levels: Object.keys(pino.levels.values),
    isHooked: userCode.getsArguments,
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
    redacting: output && redacting,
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
      const { level } = pino;
      if (level !== firstLevel) pino.level = level;
    },
  };
}
