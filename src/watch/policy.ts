import type { Call } from "../core/call/call";
import type { Frame } from "../core/call/frames";
import { toList } from "../core/support/kinds";
import {
  CAPTURED_LEVELS,
  type CapturedLevel,
  isCapturedLevel,
  type Level,
  LEVELS,
  parseLevels,
} from "../core/call/levels";
import { checkOptions, FUNCTION, oneOf, PARSED } from "../core/support/misuse";
import { compileFrame, type TextPattern } from "../core/pattern/pattern";
import { compileRules, headingOf, type Rule, rulesFor } from "../core/pattern/rule";

const PRINT_MODES = ["on-failure", "always", "never"] as const;

type PrintMode = (typeof PRINT_MODES)[number];

type Skip = (test: { testName: string; testPath: string }) => unknown;

export interface WatchOptions {
  /** The levels that fail a test. Default: error, warn and assert. `[]` fails nothing. */
  failOn?: readonly Level[];
  /** Other output to record, hold and print like logs. Naming one in `failOn` captures it too. */
  capture?: readonly CapturedLevel[];
  /** When a test's output is printed. Default: `"on-failure"`. */
  print?: PrintMode;
  /** What to hide, keep or fail. The first matching rule decides. */
  rules?: readonly Rule[];
  /** Tests to leave alone. For calls outside any test, `testName` is `""`. */
  skip?: Skip;
  /** Logging wrappers to look past for `from` and `location`, by file path or function name. */
  ignoreFrames?: readonly TextPattern[];
}

export interface Decision {
  readonly fail: boolean;
  readonly print: PrintMode;
  /** The summary heading of the rule that decided, if one did. */
  readonly heading?: string | null;
}

/** What the watch does with each call. `watchConsole` and `/fail-on-console` each build one. */
export interface Policy {
  readonly failOn: readonly Level[];
  readonly capture?: readonly Level[];
  readonly print: PrintMode;
  readonly skip?: Skip;
  readonly isWrapper?: (frame: Frame) => boolean;
  /** Decides a call, or returns undefined to leave it to `failOn` and `print`. */
  decide(call: Call): Decision | undefined;
  /** Text to put above a failure. */
  preamble?(calls: readonly Call[]): string;
}

const WHERE = "watchConsole";
const OPTIONS = {
  failOn: PARSED,
  print: PARSED,
  rules: PARSED,
  skip: FUNCTION,
  ignoreFrames: PARSED,
  capture: PARSED,
};

export function policyOf(options: WatchOptions, testPath: string): Policy {
  checkOptions(WHERE, options, OPTIONS);
  const { failOn = ["error", "warn", "assert"], ignoreFrames = [], skip } = options;
  const print = oneOf(
    `${WHERE}: print`,
    options.print ?? "on-failure",
    PRINT_MODES,
    "a print mode",
  );
  const findRule = rulesFor(compileRules(WHERE, options.rules), testPath);
  const wrappers = toList(ignoreFrames).map((pattern, index) =>
    compileFrame(`${WHERE}: ignoreFrames[${index}]`, pattern),
  );
  const failing = parseLevels(`${WHERE}: failOn`, failOn, LEVELS);
  const captured = toList(options.capture ?? []).map((level) =>
    oneOf(`${WHERE}: capture`, level, CAPTURED_LEVELS, "a level that can be captured"),
  );
  return {
    failOn: failing,
    capture: [...new Set([...captured, ...failing.filter(isCapturedLevel)])],
    print,
    skip,
    isWrapper: wrappers.length ? (frame) => wrappers.some((test) => test(frame)) : undefined,
    decide(call) {
      const rule = findRule(call);
      if (!rule) return undefined;
      const { fail = false, keep = false } = rule;
      return { fail, print: keep ? "always" : "never", heading: headingOf(rule, call) };
    },
  };
}
