import { standIn } from "../../core/call/format";
import type { Level } from "../../core/call/levels";
import { addPatch, type Method, removePatch } from "../../core/intercept/patch";
import type { Logger } from "./logger";
import { LEVEL } from "./winston-formats";
import { redactingTransports } from "./winston-transports";

interface Winston {
  levels: object;
  transports?: unknown;
  defaultMeta?: object | null;
  log(info: object): unknown;
  write(info: object): unknown;
}

/** A child keeps its fields out of sight, but adds them to what it writes to its parent. */
function childKeys(logger: Winston): string[] {
  const parent = Object.getPrototypeOf(logger) as Winston;
  if (!Object.hasOwn(logger, "write") || !("_writableState" in parent)) return [];
  let keys: string[] = [];
  const patch = addPatch(parent, "write", (info) => (keys = Object.keys(info as object)));
  try {
    logger.write({});
  } finally {
    removePatch(patch);
  }
  return [...keys, ...childKeys(parent)];
}

/** `require("winston")` has a logger's methods, which lead to a logger that it keeps to itself. */
export function behindModule<T>(value: T): T {
  const { createLogger, child } = Object(value) as Partial<Record<string, Method>>;
  const isModule = typeof createLogger === "function" && typeof child === "function";
  return isModule && "Container" in (value as object)
    ? (Object.getPrototypeOf(child({})) as T)
    : value;
}

export function winstonOf(value: object): Logger | undefined {
  const winston = value as Winston;
  if (!Array.isArray(winston.transports)) return undefined;
  let inherited: string[] | undefined;
  return {
    winston: true,
    messageKey: "message",
    levels: Object.keys(winston.levels),
    // Transports drop a line whose `exception` or `rejection` is true, and `splat` refills its message.
    ownKeys: () => [
      "exception",
      "rejection",
      "splat",
      ...Object.keys(winston.defaultMeta ?? {}),
      ...(inherited ??= childKeys(winston)),
    ],
    write: (level, message, fields, error) =>
      winston.log({ ...fields, ...(error && { stack: error.stack }), level, message }),
    redacting: redactingTransports(winston),
    innermost: {
      key: "write",
      read(receiver, [info, ...rest], usual) {
        const { level } = Object(info) as { level?: Level };
        return (
          level && {
            level,
            args: [info],
            finish(...args) {
              const fields =
                typeof args[0] === "object" && args[0] ? args[0] : { message: standIn(args) };
              return usual.call(
                receiver,
                fields === info ? info : Object.assign(fields, { level, [LEVEL]: level }),
                ...rest,
              );
            },
          }
        );
      },
    },
  };
}
