import type { Call, ConsoleCall } from "../core/call/call";
import { CallLog } from "../core/call/call-log";
import { intercept } from "../core/intercept/intercept";
import { CONSOLE_LEVELS, isErrorLevel, opensGroup, printingLevelsOf } from "../core/call/levels";
import { platform } from "../platform/platform";
import { recordings } from "../core/call/recording";

const TEXT_LIMIT = 10_000_000;
const FULL = "\n… (the memory console is full)\n";

/** A complete console that prints nothing. */
export interface MemoryConsole extends Console {
  /** What Node would have written to stdout: the first 10 million characters. */
  readonly stdout: string;
  /** What Node would have written to stderr: the first 10 million characters. */
  readonly stderr: string;
  /** The first 10,000 calls. */
  readonly calls: readonly ConsoleCall[];
  /** Empties `stdout`, `stderr` and `calls`. */
  clear(): void;
}

/** The call that a route is delivering, whose text may say more exactly what its arguments print. */
let delivering: Call | undefined;

/** Runs `action`. A memory console that gets these arguments meanwhile takes this text for them. */
export function withTextOf<T>(call: Call, action: () => T): T {
  delivering = call;
  try {
    return action();
  } finally {
    delivering = undefined;
  }
}

function writtenFor({ level, args, laidOut, stateful, occurrence }: Call): string {
  const unknownTimer = stateful && level !== "count" && !occurrence.closes;
  return unknownTimer || (opensGroup(level) && !args.length) ? "" : `${laidOut}\n`;
}

/**
 * Makes a console that keeps what it is given. It stands alone or serves as a route's `to`, and
 * the matchers accept it.
 *
 * @example
 * const memory = createMemoryConsole();
 * memory.log("%d items", 3);
 * memory.stdout; // "3 items\n"
 */
export function createMemoryConsole(): MemoryConsole {
  const log = new CallLog();
  let written = { stdout: "", stderr: "" };
  const memory = {
    ...Object.fromEntries(CONSOLE_LEVELS.map((level) => [level, (): void => undefined])),
    Console: platform.Console,
    get stdout() {
      return written.stdout;
    },
    get stderr() {
      return written.stderr;
    },
    get calls() {
      return log.records;
    },
  };

  intercept("createMemoryConsole", memory, {
    levels: CONSOLE_LEVELS,
    handle(given) {
      const { level, args, stateful } = given;
      const text =
        !stateful && delivering?.level === level && delivering.hasArgs(args)
          ? delivering.rawText
          : undefined;
      const call = text === undefined ? given : given.with(args, level, text);
      if (call.level === "clear") {
        log.clear();
        written = { stdout: "", stderr: "" };
      }
      if (call.silent) return;
      log.add(call);
      const stream = isErrorLevel(call.level) ? "stderr" : "stdout";
      if (written[stream].length > TEXT_LIMIT) return;
      const all = written[stream] + writtenFor(call);
      written[stream] = all.length > TEXT_LIMIT ? all.slice(0, TEXT_LIMIT) + FULL : all;
    },
  });
  recordings().set(memory, { name: "memoryConsole", levels: printingLevelsOf(memory), log });
  return memory as unknown as MemoryConsole;
}
