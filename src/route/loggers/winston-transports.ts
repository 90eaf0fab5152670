import { addPatch, type Method, type Patch, removePatch } from "../../core/intercept/patch";
import { countPlaceholders } from "../../support/placeholders";
import { MARK } from "../redact/search";
import type { Logger } from "./logger";
import type { LineRedactor } from "./line-redactor";
import { SPLAT } from "../redact/arguments";
import { type Format, isStock, LEVEL, LINE } from "./winston-formats";

type Info = Record<string | symbol, unknown>;

/** A logger or a transport, both of which are streams. */
interface Stream {
  _writableState?: { length: number };
  _readableState?: { length: number };
  listenerCount(event: string): number;
  transports: Stream[];
  format?: Format;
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
function redactInfo(info: Info, redact: (value: unknown) => unknown): Info {
  const redacted = redact(info);
  if (redacted === info) return info;
  const fields = (typeof redacted === "string" ? { message: redacted } : redacted) as Info;
  if (LINE in info) fields[LINE] = redact(info[LINE]);
  return Object.assign(fields, { level: info.level, [LEVEL]: info[LEVEL] });
}

/** For a format of the user's, whose mask may look across a message and what fills it. */
function infoForCode(info: Info, line: LineRedactor): Info {
  const clean = redactInfo(info, (value) => line.forCode(value));
  const keys = [SPLAT, "splat"].filter((key) => key in info && countPlaceholders(info.message));
  const isTouched = clean.message !== info.message || keys.some((key) => clean[key] !== info[key]);
  if (!isTouched) return clean;
  for (const key of keys) Object.assign(clean, { message: MARK, [key]: [] });
  return clean;
}

/**
 * A line is finished when a transport's `log` gets it, after the logger's format and its own. It may
 * wait in a queue until then, so the transports stay patched until all the queues are empty.
 */
export function redactingTransports(logger: object): Logger["redacting"] {
  const root = rootOf(logger);
  const patches = new Map<Stream, Patch>();
  let line: LineRedactor;

  function release(): void {
    const streams = [...patches.keys()];
    if (root._readableState?.length || streams.some((one) => one._writableState?.length)) return;
    patches.forEach(removePatch);
    patches.clear();
  }

  function patchTransport(transport: Stream): void {
    const onlyTheLine = writesOnlyTheLine(transport);
    const patch = addPatch(transport, "log", (given, done) => {
      const info = given as Info;
      const text = onlyTheLine && info[LINE];
      const clean = typeof text === "string" && line.redactor.text(text);
      const redacted =
        clean === false
          ? redactInfo(info, (value) => line.redactor.value(value))
          : clean === text
            ? info
            : { [LEVEL]: info[LEVEL], [LINE]: clean };
      return patch.next!.call(transport, redacted, (...results: unknown[]) => {
        void Promise.resolve().then(release);
        return (done as Method | undefined)?.(...results);
      });
    });
    patches.set(transport, patch);
  }

  function patchLogger(): void {
    const patch = addPatch(root, "_transform", (given, ...rest) => {
      const { transports } = root;
      for (const one of transports)
        if (one.log && !one.logv && !one.transport && !patches.has(one)) patchTransport(one);
      // The logger has added its own fields, and a child's, since the arguments were searched.
      const info = redactInfo(given as Info, (value) => line.value(value));
      const isRead = line.matched && ![root, ...transports].every(({ format }) => isStock(format));
      return patch.next!.call(root, isRead ? infoForCode(info, line) : info, ...rest);
    });
    patches.set(root, patch);
  }

  let running = 0;
  return (latest, action) => {
    // A line that waits in the logger's own queue may be one that held a match.
    if (patches.size && root._writableState?.length) latest.matched ||= line.matched;
    line = latest;
    if (!patches.size) patchLogger();
    running++;
    try {
      return action();
    } finally {
      if (!--running) release();
    }
  };
}
