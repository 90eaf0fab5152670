import type { Call } from "../core/call/call";
import type { Frame } from "../core/call/frames";
import { toList } from "../support/kinds";
import {
  CAPTURED_LEVELS,
  type CapturedLevel,
  isCapturedLevel,
  type Level,
  CONSOLE_LEVELS,
  PROCESS_LEVELS,
  parseLevels,
} from "../core/call/levels";
import { checkOptions, FUNCTION, oneOf, PARSED, refuse } from "../support/misuse";
import { compileFrame, type Dialect, type TextPattern } from "../core/pattern/pattern";
import {
  BASELINE,
  type BaselineOption,
  type BaselineSettings,
  parseBaseline,
} from "../baseline/settings";
import type { Project } from "../run/runner";
import { describeRule } from "../failure/pattern-text";
import {
  type CompiledRule,
  compileRules,
  summaryHeadingOf,
  type Rule,
  rulesFor,
} from "../core/pattern/rule";

const PRINT_MODES = ["on-failure", "always", "never"] as const;

type PrintMode = (typeof PRINT_MODES)[number];

type Skip = (test: { testName: string; testPath: string }) => unknown;

export interface WatchOptions {
  /** The levels that fail a test. Default: error, warn, assert and, on Playwright, pageError. `[]` fails nothing. */
  failOn?: readonly Level[];
  /** Other output to record, hold and print like logs. Naming one in `failOn` captures it too. */
  capture?: readonly CapturedLevel[];
  /** The file of known noise. A call within its counts is excused, and one beyond them fails. */
  baseline?: BaselineOption;
  /** When a test's output is printed. Default: `"on-failure"`. */
  print?: PrintMode;
  /** What to hide, keep or fail. The first matching rule decides. */
  rules?: readonly Rule[];
  /** Tests to leave alone. For calls outside any test, `testName` is `""`. */
  skip?: Skip;
  /** Logging wrappers to look past for `from` and `location`, by file path or function name. */
  ignoreFrames?: readonly TextPattern[];
  /** Asked during each call. Its frames come first for `location`. Pass `React.captureOwnerStack`. */
  ownerStack?: () => string | null;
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
  readonly ownerStack?: () => unknown;
  readonly isWrapper?: (frame: Frame) => boolean;
  readonly baseline?: BaselineSettings;
  /** Whether each rule has matched, by its description. */
  ruleUse?(): [rule: string, used: boolean][];
  /** Decides a call, or returns undefined to leave it to `failOn` and `print`. */
  decide(call: Call): Decision | undefined;
  /** Text to put above a failure. */
  preamble?(calls: readonly Call[]): string;
  readonly ruleAdvice?: RuleAdvice;
  /** The options that it comes to, which a later `watchConsole` starts from. */
  readonly options?: WatchOptions;
}

/** Where a policy's way to excuse a message is not simply another of the watch's rules. */
export interface RuleAdvice {
  readonly words?: string;
  /** The text that the patterns will be tested against. */
  readonly textOf?: (call: Call) => string;
  readonly lines?: (patterns: readonly string[]) => string[];
}

/** Where the watch is being started. */
export interface Surroundings {
  readonly testPath: string;
  readonly project: () => Project;
  readonly dialect: Dialect;
  /** Whether the calls come from a page that the test drives, and not from its own process. */
  readonly fromPage?: boolean;
  /** The options that were in force before. */
  readonly earlier?: WatchOptions;
}

const FAIL_ON = ["error", "warn", "assert"] as const;

const WHERE = "watchConsole";
const OPTIONS = {
  failOn: PARSED,
  print: PARSED,
  rules: PARSED,
  skip: FUNCTION,
  ignoreFrames: PARSED,
  capture: PARSED,
  baseline: BASELINE,
  ownerStack: FUNCTION,
};

/** The `fail` rules of `first`, unless `second` starts with them, as `[...shared, more]` does. */
function inheritedRules(first: readonly Rule[], second: readonly Rule[]): Rule[] {
  const deciding = first.slice(0, first.findLastIndex(({ fail }) => fail) + 1);
  const repeated = deciding.every((rule, index) => rule === second[index]);
  return repeated ? [] : deciding.filter(({ fail }) => fail);
}

/** `second` in the place of `first`, except that what `first` forbade stays forbidden. */
function merged(first: WatchOptions, second: WatchOptions, usual: readonly Level[]): WatchOptions {
  const { rules = [], failOn = [...usual, ...toList(first.failOn ?? [])] } = second;
  if (!first.rules?.some(({ fail }) => fail)) return { ...second, failOn };
  return {
    ...second,
    failOn,
    rules: [...inheritedRules(first.rules, rules), ...rules],
    // Without these, its rules would not get the calls that they were written for.
    capture: [first.capture ?? [], second.capture ?? []].flat(),
    ignoreFrames: second.ignoreFrames ?? first.ignoreFrames,
  };
}

export function policyOf(
  given: WatchOptions,
  { testPath, project, dialect, fromPage, earlier = {} }: Surroundings,
): Policy {
  checkOptions(WHERE, given, OPTIONS);
  // Compiled apart, so that each has the index that its author gave it.
  const ownRules = compileRules(WHERE, given.rules, dialect);
  const options = merged(earlier, given, fromPage ? [...FAIL_ON, "pageError"] : FAIL_ON);
  const inherited = options.rules?.slice(0, options.rules.length - ownRules.length);
  const rules = [...compileRules(WHERE, inherited, dialect), ...ownRules];
  const { ignoreFrames = [], skip } = options;
  const print = oneOf(
    `${WHERE}: print`,
    options.print ?? "on-failure",
    PRINT_MODES,
    "a print mode",
  );
  const findRule = rulesFor(rules, testPath);
  const used = new Set<CompiledRule>();
  const wrappers = toList(ignoreFrames).map((pattern, index) =>
    compileFrame(`${WHERE}: ignoreFrames[${index}]`, pattern, dialect),
  );
  const failing = parseLevels(
    `${WHERE}: failOn`,
    options.failOn,
    fromPage ? [...CONSOLE_LEVELS, "pageError"] : PROCESS_LEVELS,
  );
  const baseline =
    options.baseline === undefined
      ? undefined
      : parseBaseline(WHERE, options.baseline, project().rootDir, {
          moreLevels: failing,
          mode: project().mode,
        });
  const held = (baseline?.levels ?? []) as readonly Level[];
  const captured = toList(options.capture ?? []).map((level) =>
    oneOf(`${WHERE}: capture`, level, CAPTURED_LEVELS, "a level that can be captured"),
  );
  if (fromPage && captured.length)
    refuse(WHERE, "a page has no streams and no process warnings. Remove capture.");
  const failOn = [...new Set([...failing, ...held])];
  return {
    options: { ...options, failOn },
    baseline,
    failOn,
    capture: [...new Set([...captured, ...failOn.filter(isCapturedLevel)])],
    print,
    skip,
    // The first rule that matches decides.
    ruleAdvice: rules.some(({ fail }) => fail)
      ? { words: "add a rule to the watch, above the others" }
      : undefined,
    ownerStack: options.ownerStack,
    isWrapper: wrappers.length ? (frame) => wrappers.some((test) => test(frame)) : undefined,
    // A rule with `fail` is there to match nothing.
    ruleUse: () =>
      rules.filter(({ fail }) => !fail).map((rule) => [describeRule(rule), used.has(rule)]),
    decide(call) {
      const rule = findRule(call);
      if (!rule) return undefined;
      used.add(rule);
      const { fail = false, keep = false } = rule;
      call.occurrence.excusedByRule = !fail;
      return { fail, print: keep ? "always" : "never", heading: summaryHeadingOf(rule, call) };
    },
  };
}
