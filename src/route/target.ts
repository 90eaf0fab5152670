import type { Call } from "../core/call/call";
import { isRecord, toList } from "../support/kinds";
import {
  CONSOLE_LEVELS,
  isSilentLevel,
  isTextLevel,
  type Level,
  levelsOf,
  parseLevels,
} from "../core/call/levels";
import { refuse } from "../support/misuse";
import type { Logger } from "./loggers/logger";
import { loggerOf } from "./loggers/structure";
import { behindModule } from "./loggers/winston";
import { type RouteOptions, WHERE } from "./options";
import { type NodeConsole, nodeConsoleOf } from "./redact/node-console";

/** The console prints these through `log`, `warn` or `error`. */
const DELEGATING = ["table", "trace", "assert", "count", "timeLog", "timeEnd"];

/** The object that a route patches. */
export interface Target {
  readonly object: object;
  readonly logger: Logger | undefined;
  readonly nodeConsole: NodeConsole | undefined;
  readonly patched: readonly Level[];
  readonly excluded: readonly string[];
  /** Whether a first argument such as `"warn"` can name this level. */
  knows(level: string): boolean;
  /** Brings the forms of winston's `log` to that of its other methods. */
  normalise(call: Call): Call;
}

export function targetOf({
  target = console,
  exclude = [],
  enabled,
  redact = [],
}: RouteOptions): Target {
  const object = behindModule(target);
  const logger = loggerOf(object);
  const own = (logger?.levels ?? levelsOf(object)) as readonly Level[];
  if (own.every(isSilentLevel)) {
    refuse(WHERE, "target has no method such as log, warn or error. Pass a console or a logger.");
  }
  if (
    enabled !== false &&
    logger?.winston &&
    Object.getOwnPropertyDescriptor(object, "write")?.writable === false
  ) {
    refuse(WHERE, "target is a winston child, whose write cannot be replaced. Pass its parent.");
  }
  const redacts = toList(redact).length > 0;
  if (enabled !== false && redacts && logger && "_logEvent" in object) {
    refuse(
      WHERE,
      "target is pino's build for browsers with transmit, which sends its children's lines past redact. Send them from pino's browser.write instead.",
    );
  }
  const excluded = parseLevels<string>(`${WHERE}: exclude`, exclude, [
    ...new Set([...own, ...CONSOLE_LEVELS]),
  ]);
  // An excluded level is still redacted. An excluded `table` must be followed too, or its call to
  // `log` would be routed after all.
  const patched = [...own, ...(logger?.winston ? (["log"] as const) : [])].filter(
    (level) => redacts || !excluded.includes(level) || (!logger && DELEGATING.includes(level)),
  );
  const knows = (level: string): boolean =>
    own.includes(level as Level) && (logger !== undefined || isTextLevel(level));

  return {
    object,
    logger,
    nodeConsole: nodeConsoleOf(object),
    patched,
    excluded,
    knows,
    normalise(call) {
      if (!logger) return call;
      if (logger.winston && call.level === "log") {
        const [first, ...rest] = call.args;
        const named = (isRecord(first) ? first.level : first) as Level;
        return knows(named) ? call.with(named === first ? rest : call.args, named) : call;
      }
      // A logger's `trace` is a level like any other, without the console's "Trace:".
      return call.level === "trace"
        ? call.with(call.args, "trace", call.with(call.args, "log").rawText)
        : call;
    },
  };
}
