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

function redactInfo(info: Info, redactor: Redactor, onlyTheLine: boolean): unknown {
  const texts: Info = {};
  for (const key of onlyTheLine ? [LINE] : [LINE, "message"]) {
    const text = info[key];
    const clean = typeof text === "string" ? redactor.layout(text, info) : text;
    if (clean !== text) texts[key] = clean;
  }
  const changed = Reflect.ownKeys(texts).length > 0;
  if (onlyTheLine && typeof info[LINE] === "string")
    return changed ? { [LEVEL]: info[LEVEL], ...texts } : info;
  const copy = redactor.value(info) as Info;
  if (copy === info && !changed) return info;
  const fields = typeof copy === "string" ? { level: info.level, message: copy } : copy;
  return Object.assign(fields === info ? { ...info } : fields, texts, { [LEVEL]: info[LEVEL] });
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
    const patch = addPatch(transport, "log", (info, done) =>
      patch.next!.call(
        transport,
        redactInfo(info as Info, redactor, onlyTheLine),
        (...results: unknown[]) => {
          void Promise.resolve().then(release);
          return (done as Method | undefined)?.(...results);
        },
      ),
    );
    patches.set(transport, patch);
  }

  function patchLogger(redactor: Redactor): void {
    const patch = addPatch(root, "_transform", (info, ...rest) => {
      const seen = root.transports.filter(({ log, logv, transport }) => log && !logv && !transport);
      for (const one of seen) if (!patches.has(one)) patchTransport(one, redactor);
      // Each transport listens for data. Any other reader, or one yet to come, gets values unseen.
      const allSeen = seen.length > 0 && seen.length === root.listenerCount("data");
      return patch.next!.call(
        root,
        allSeen ? info : redactInfo(info as Info, redactor, false),
        ...rest,
      );
    });
    patches.set(root, patch);
  }

  let running = 0;
  return (redactor, _, action) => {
    if (!patches.size) patchLogger(redactor);
    running++;
    try {
      return action();
    } finally {
      if (!--running) release();
    }
  };
}
