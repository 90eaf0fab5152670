import { isRecord, isRegExp, toList } from "../support/kinds";
import { type Level, PROCESS_LEVELS, levelsOf, parseLevels } from "../core/call/levels";
import { BOOLEAN, checkOptions, checkValue, FUNCTION, refuse, show } from "../support/misuse";
import type { Method } from "../core/intercept/patch";
import { isAsymmetric } from "../core/pattern/asymmetric";
import { compilePattern, type Matcher, type Pattern } from "../core/pattern/pattern";
import { IN_TESTS } from "../run/equality";

/**
 * The third argument of `mockConsole` and `MockConsole`.
 *
 * @example
 * mockConsole("error", [/Failed prop type/], { verify: true });
 */
export interface MockOptions {
  /**
   * Count a call once, however often it is repeated with the same level and message, as under
   * React's StrictMode. Default: false.
   */
  ignoreRepeats?: boolean;
  /** Print the calls that match a pattern too. The others always print. Default: false. */
  print?: boolean;
  /**
   * When the mock is restored, by hand or at the end of the test, fail unless each pattern matched
   * one call and nothing else was logged. Default: false.
   */
  verify?: boolean;
}

/** Your own implementations, by level. */
export type MockObj = { [Name in keyof Console]?: Console[Name] } & {
  [Name in Exclude<Level, keyof Console>]?: (...args: never[]) => unknown;
};

// `keyof Console` is here for code that was typed against jest-mock-console.
type LevelName = Level | keyof Console | "all";

/**
 * Which console methods to mock.
 *
 * @example
 * "error"
 * ["warn", "error"]
 * "all"                        // every console method
 * { log: (text) => text }      // your own implementations
 */
export type Levels = LevelName | readonly LevelName[] | MockObj;

export type Patterns = Pattern | readonly Pattern[];

/** jest-mock-console took the `jest` object as its second argument. It is accepted, and ignored. */
export interface JestObject {
  fn: unknown;
  spyOn: unknown;
}

export interface Settings extends MockOptions {
  readonly levels: readonly Level[];
  /** The levels that came in through "all" alone. */
  readonly implied: readonly Level[];
  readonly implementations: Partial<Record<Level, Method>>;
  readonly matchers: readonly Matcher[];
  readonly swallowsAll: boolean;
  /** Whether the matchers also see the levels that are not mocked. */
  readonly followsOtherLevels: boolean;
}

// This one needs no message, so the call is not formatted for it.
const ANYTHING: Matcher = { pattern: /.*/u, matches: () => true };

const OPTIONS = { ignoreRepeats: BOOLEAN, print: BOOLEAN, verify: BOOLEAN };

function isJestObject(value: unknown): boolean {
  return isRecord(value) && typeof value.fn === "function" && "spyOn" in value;
}

/** `("warn", "error")` reads as two levels, but would be a level and a pattern. */
function refuseLevelAsPattern(where: string, levels: readonly unknown[], rest: unknown[]): void {
  const [pattern] = rest;
  if (!PROCESS_LEVELS.includes(pattern as never) || levels.includes(pattern)) return;
  const all = [...levels, ...rest.filter((one) => typeof one === "string")].map(show).join(", ");
  const given = levels.length === 1 ? show(levels[0]) : `[${levels.map(show).join(", ")}]`;
  refuse(
    where,
    `${show(pattern)} could be a level or a pattern. Write ${where}([${all}]) to mock that ` +
      `level too, or ${where}(${given}, [${show(pattern)}]) to look for that text.`,
  );
}

export function parseSettings(
  where: string,
  given: Levels | undefined,
  patterns: Patterns | undefined,
  options: MockOptions = {},
): Settings {
  const levels = given ?? ["log", "warn", "error"];
  const isPattern = (value: unknown): boolean =>
    isRegExp(value) || typeof value === "function" || isAsymmetric(value);
  if (toList<unknown>(levels).some(isPattern)) {
    refuse(
      where,
      `the level comes first, and patterns come second. Write ${where}("error", [pattern]).`,
    );
  }
  const byLevel = isRecord(levels);
  const implementations = byLevel ? (levels as Settings["implementations"]) : {};
  const names = byLevel
    ? parseLevels(where, Object.keys(implementations), PROCESS_LEVELS)
    : parseLevels(where, levels, [...PROCESS_LEVELS, "all"]);
  for (const [level, implementation] of Object.entries(implementations)) {
    checkValue(where, `the implementation of ${level}`, implementation, FUNCTION);
  }
  if (!byLevel && !names.includes("all")) refuseLevelAsPattern(where, names, [patterns, options]);
  checkOptions(where, options, OPTIONS);

  const named = names.filter((name) => name !== "all");
  const all = named.length < names.length ? levelsOf(console) : [];
  const implied = all.filter((level) => !named.includes(level));
  const swallowsAll = patterns === undefined || isJestObject(patterns);
  const matchers = swallowsAll
    ? [ANYTHING]
    : Array.from(toList(patterns), (pattern) => compilePattern(where, pattern, IN_TESTS));
  return {
    ...options,
    levels: [...implied, ...named],
    implied,
    implementations,
    matchers,
    swallowsAll,
    followsOtherLevels: given === undefined,
  };
}
