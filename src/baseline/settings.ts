import { type Level, LEVELS, parseLevels } from "../core/call/levels";
import { isRecord, isRegExp, toList } from "../support/kinds";
import {
  BOOLEAN,
  checkOptions,
  either,
  type Expectation,
  oneOf,
  PARSED,
  refuse,
  show,
  TEXT,
} from "../support/misuse";
import { platform } from "../platform/platform";
import type { Volatile } from "../shapes/shaper";

interface BaselineOptions {
  /** A relative path starts at the run's root, or at the nearest folder above it that has the file. */
  file: string;
  /** Default: error and warn. The watch adds its `failOn`. */
  levels?: readonly Level[];
  /**
   * With `false`, a message that a file is known to log may come any number of times, and only new
   * messages fail. Default: `true`.
   */
  counts?: boolean;
  /** Fail on fewer calls than the baseline allows, too. */
  failOnStale?: boolean;
  /** The parts of a message that differ from run to run. Each match becomes `#` in its shape. */
  volatile?: readonly (RegExp | string)[];
}

/** The file of allowed counts, alone or with its options. */
export type BaselineOption = string | BaselineOptions;

export type Mode = "update" | "prune";

/** Plain data, so that the watch can send it to the reporter. */
export interface BaselineSettings {
  /** As the user gave it. It is looked for only when it is opened, since every test file loads this. */
  readonly file: string;
  readonly rootDir: string;
  readonly levels: readonly string[];
  readonly mode: Mode | undefined;
  readonly counts: boolean;
  readonly failOnStale: boolean;
  readonly volatile: readonly Volatile[];
}

export const VARIABLE = "MOCK_CONSOLE_BASELINE";

export const BASELINE: Expectation = either(TEXT, ["{ file, levels }", isRecord]);

export function baselineMode(): Mode | undefined {
  const mode = platform.environmentVariable(VARIABLE);
  return mode ? oneOf(VARIABLE, mode, ["update", "prune"] as const, "a mode") : undefined;
}

// A JSON config cannot hold a RegExp, so a string is taken for the source of one.
function volatileOf(where: string, pattern: unknown): Volatile {
  try {
    if (isRegExp(pattern)) return { source: pattern.source, flags: pattern.flags };
    if (TEXT[1](pattern)) return { source: new RegExp(pattern as string).source, flags: "" };
  } catch {
    // Refused below.
  }
  return refuse(
    where,
    `volatile has ${show(pattern)}, which is not a RegExp. Write volatile: [/id \\w+/].`,
  );
}

export function parseBaseline(
  owner: string,
  option: BaselineOption,
  rootDir: string,
  { moreLevels = [], mode = baselineMode() }: { moreLevels?: readonly Level[]; mode?: Mode } = {},
): BaselineSettings {
  const where = `${owner}: baseline`;
  const options = typeof option === "string" ? { file: option } : option;
  checkOptions(where, options, {
    file: TEXT,
    levels: PARSED,
    counts: BOOLEAN,
    failOnStale: BOOLEAN,
    volatile: PARSED,
  });
  if (!options.file) refuse(where, `file is missing. Write { file: "console-baseline.json" }.`);
  const levels = parseLevels(where, options.levels ?? ["error", "warn", ...moreLevels], LEVELS);
  if (!levels.length) refuse(where, "levels is empty, so nothing could fail. Name a level.");
  return {
    file: options.file,
    rootDir,
    levels,
    mode,
    counts: options.counts ?? true,
    failOnStale: options.failOnStale ?? false,
    volatile: toList(options.volatile ?? []).map((pattern) => volatileOf(where, pattern)),
  };
}
