import { isRecord } from "../core/support/kinds";
import { CONSOLE_LEVELS, type ConsoleLevel, parseLevels } from "../core/call/levels";
import { BOOLEAN, checkOptions, either, oneOf, PARSED, refuse, TEXT } from "../core/support/misuse";
import { type CompiledRule, compileRules, type Rule } from "../core/pattern/rule";
import { fromRoot } from "./files";

/**
 * @example
 * reporters: [["mock-console-kit/reporter", { groupRepeats: true }], "default"]
 */
export interface ReporterOptions {
  /** What to hide, group or fail. The first matching rule decides. */
  rules?: readonly Rule[];
  /** The levels that the summary shows, in order. Default: error, warn, info, debug, log. */
  levels?: readonly ConsoleLevel[];
  /** Print a message once, and count those that differ only in numbers, ids, paths or stack. */
  groupRepeats?: boolean;
  /** Add a breakdown by file and test. */
  byFile?: boolean;
  /** The file of allowed counts, which covers error and warn unless `levels` says otherwise. */
  baseline?: string | { file: string; levels?: readonly ConsoleLevel[] };
  /** Where to write the summary as JSON. */
  outputFile?: string;
  /** With `false`, do not stand in for a missing `"default"` reporter. */
  standalone?: boolean;
}

export interface BaselineSettings {
  readonly path: string;
  readonly levels: readonly string[];
  readonly update: boolean;
}

export interface Settings {
  readonly rules: readonly CompiledRule[];
  readonly levels: readonly string[];
  readonly groupRepeats: boolean;
  readonly byFile: boolean;
  readonly standalone: boolean;
  readonly baseline: BaselineSettings | undefined;
  readonly outputFile: string | undefined;
}

export const WHERE = "mock-console-kit/reporter";

function baselineOf({ baseline }: ReporterOptions, rootDir: string): BaselineSettings | undefined {
  const mode = process.env.MOCK_CONSOLE_BASELINE;
  if (mode) oneOf("MOCK_CONSOLE_BASELINE", mode, ["update"], "a mode");
  if (baseline === undefined) {
    if (!mode) return undefined;
    refuse(
      WHERE,
      `there is no baseline to update. Add baseline: "<rootDir>/console-baseline.json".`,
    );
  }
  const where = `${WHERE}: baseline`;
  const options = typeof baseline === "string" ? { file: baseline } : baseline;
  checkOptions(where, options, { file: TEXT, levels: PARSED });
  if (!options.file) refuse(where, `file is missing. Write { file: "console-baseline.json" }.`);
  const levels = parseLevels(where, options.levels ?? ["error", "warn"], CONSOLE_LEVELS);
  if (!levels.length) refuse(where, "levels is empty, so nothing could fail. Name a level.");
  return { path: fromRoot(rootDir, options.file), levels, update: Boolean(mode) };
}

export function parseOptions(options: ReporterOptions, rootDir: string): Settings {
  checkOptions(WHERE, options, {
    rules: PARSED,
    levels: PARSED,
    groupRepeats: BOOLEAN,
    byFile: BOOLEAN,
    baseline: either(TEXT, ["{ file, levels }", isRecord]),
    outputFile: TEXT,
    standalone: BOOLEAN,
  });
  const { groupRepeats = false, byFile = false, standalone = true, outputFile } = options;
  const { levels = ["error", "warn", "info", "debug", "log"] } = options;
  return {
    rules: compileRules(WHERE, options.rules),
    levels: parseLevels(`${WHERE}: levels`, levels, CONSOLE_LEVELS),
    groupRepeats,
    byFile,
    standalone,
    baseline: baselineOf(options, rootDir),
    outputFile: outputFile && fromRoot(rootDir, outputFile),
  };
}
