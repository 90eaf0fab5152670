import { addPatch, type Method, type Patch, removePatch } from "../../core/intercept/patch";
import type { Redactor } from "../redact/redactor";
import type { Logger } from "./logger";

export const LEVEL = Symbol.for("level");
const LINE = Symbol.for("message");

type Info = Record<string | symbol, unknown>;

/** A logger or a transport, both of which are streams. */
interface Stream {
  _writableState?: { length: number };
  _readableState?: { length: number };
  listenerCount(event: string): number;
  transports: Stream[];
  log?: Method;
  logv?: Method;
  /** The transport of winston 2 that this one wraps. */
  transport?: unknown;
  isObjectMode?: boolean;
}

/** A child inherits from the logger that does its writing. */
const rootOf = (logger: object): Stream =>
  Object.hasOwn(logger, "_writableState") || !("_writableState" in logger)
    ? (logger as Stream)
    : rootOf(Object.getPrototypeOf(logger) as object);

const writesOnlyTheLine = (transport: Stream): boolean =>
  /^(Console|File|Stream)$/.test(transport.constructor.name) &&
  !Object.hasOwn(transport, "log") &&
  !transport.isObjectMode &&
  !transport.listenerCount("logged");

/** A pattern may match the level, or the keys that winston needs, so those are put back. */
function redactInfo(info: Info, redact: (value: unknown) => unknown): unknown {
  const redacted = redact(info);
  if (redacted === info) return info;
  const fields = (typeof redacted === "string" ? { message: redacted } : redacted) as Info;
  if (LINE in info) fields[LINE] = redact(info[LINE]);
  return Object.assign(fields, { level: info.level, [LEVEL]: info[LEVEL] });
}

function redactLine(info: Info, redactor: Redactor): Info {
  const line = redactor.value(info[LINE]);
  return line === info[LINE] ? info : { [LEVEL]: info[LEVEL], [LINE]: line };
}

/**
 * A line is finished when a transport's `log` gets it, after the logger's format and its own. It may
 * wait in a queue until then, so the transports stay patched until all the queues are empty.
 */
export function redactingTransports(logger: object): Logger["redacting"] {
  const root = rootOf(logger);
  const patches = new Map<Stream, Patch>();

  function release(): void {
    const streams = [...patches.keys()];
    if (root._readableState?.length || streams.some((one) => one._writableState?.length)) return;
    patches.forEach(removePatch);
    patches.clear();
  }

  function patchTransport(transport: Stream, redactor: Redactor): void {
    const onlyTheLine = writesOnlyTheLine(transport);
    const patch = addPatch(transport, "log", (given, done) => {
      const info = given as Info;
      const redacted =
        onlyTheLine && typeof info[LINE] === "string"
          ? redactLine(info, redactor)
          : redactInfo(info, redactor.value);
      return patch.next!.call(transport, redacted, (...results: unknown[]) => {
        void Promise.resolve().then(release);
        return (done as Method | undefined)?.(...results);
      });
    });
    patches.set(transport, patch);
  }

  function patchLogger(redactor: Redactor): void {
    const patch = addPatch(root, "_transform", (info, ...rest) => {
      const seen = root.transports.filter(({ log, logv, transport }) => log && !logv && !transport);
      for (const one of seen) if (!patches.has(one)) patchTransport(one, redactor);
      // Each transport listens for data. Any other reader, or one yet to come, gets values unseen.
      const allSeen = seen.length > 0 && seen.length === root.listenerCount("data");
      const redact = allSeen ? redactor.serializerValue : redactor.value;
      return patch.next!.call(root, redactInfo(info as Info, redact), ...rest);
    });
    patches.set(root, patch);
  }

  let running = 0;
  return (redactor, action) => {
    if (!patches.size) patchLogger(redactor);
    running++;
    try {
      return action();
    } finally {
      if (!--running) release();
    }
  };
}
