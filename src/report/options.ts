import { type Level, LEVELS, parseLevels } from "../core/call/levels";
import { type CompiledRule, compileRules, type Rule } from "../core/pattern/rule";
import { BOOLEAN, checkOptions, PARSED, TEXT } from "../support/misuse";
import {
  BASELINE,
  type BaselineOption,
  type BaselineSettings,
  parseBaseline,
} from "../baseline/settings";
import { fromRoot } from "../platform/files";

/**
 * @example
 * reporters: [["mock-console-kit/reporter", { groupRepeats: true }], "default"]
 */
export interface ReporterOptions {
  /** What to hide, group or fail. The first matching rule decides. */
  rules?: readonly Rule[];
  /**
   * The levels that the summary shows. Default: error, warn, info, debug, log, and each level that
   * the watch fails on or captures, or that the baseline counts.
   */
  levels?: readonly Level[];
  /** Print each kind of message once, and count the rest. A kind has one shape or format string. */
  groupRepeats?: boolean;
  /** Add a breakdown by file and test. */
  byFile?: boolean;
  /** The file of allowed counts, which covers error and warn unless `levels` says otherwise. */
  baseline?: BaselineOption;
  /** Where to write the summary as JSON. */
  outputFile?: string;
  /** With `false`, do not stand in for a missing `"default"` reporter. */
  standalone?: boolean;
}

export interface Settings {
  readonly rules: readonly CompiledRule[];
  /** Undefined where they are left to the run. */
  readonly levels: readonly string[] | undefined;
  readonly groupRepeats: boolean;
  readonly byFile: boolean;
  readonly standalone: boolean;
  readonly baseline: BaselineSettings | undefined;
  readonly outputFile: string | undefined;
}

export const WHERE = "mock-console-kit/reporter";

export function parseOptions(options: ReporterOptions, rootDir: string): Settings {
  checkOptions(WHERE, options, {
    rules: PARSED,
    levels: PARSED,
    groupRepeats: BOOLEAN,
    byFile: BOOLEAN,
    baseline: BASELINE,
    outputFile: TEXT,
    standalone: BOOLEAN,
  });
  const { groupRepeats = false, byFile = false, standalone = true, outputFile } = options;
  return {
    rules: compileRules(WHERE, options.rules, {
      lacksArgs: "a call reaches the reporter without its arguments.",
      runRoot: () => rootDir,
    }),
    levels:
      options.levels === undefined
        ? undefined
        : parseLevels(`${WHERE}: levels`, options.levels, LEVELS),
    groupRepeats,
    byFile,
    standalone,
    baseline:
      options.baseline === undefined ? undefined : parseBaseline(WHERE, options.baseline, rootDir),
    outputFile: outputFile && fromRoot(rootDir, outputFile),
  };
}
