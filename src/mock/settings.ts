import { isRecord, isRegExp, toList } from "../core/support/kinds";
import { type Level, PROCESS_LEVELS, levelsOf, parseLevels } from "../core/call/levels";
import { BOOLEAN, checkOptions, checkValue, FUNCTION, refuse } from "../core/support/misuse";
import type { Method } from "../core/intercept/patch";
import { compilePattern, isAsymmetric, type Matcher, type Pattern } from "../core/pattern/pattern";
import { IN_TESTS } from "../runners/equality";

export interface MockOptions {
  /** Count an identical repeat of a call once, as React's StrictMode needs. */
  ignoreRepeats?: boolean;
  /** Print handled calls too. */
  print?: boolean;
  /** Run `assertExpected()` on restore, whether by hand or automatic. */
  verify?: boolean;
}

/** Your own implementations, by level. */
export type MockObj = { [Name in keyof Console]?: Console[Name] } & {
  [Name in Exclude<Level, keyof Console>]?: (...args: never[]) => unknown;
};

// `keyof Console` is here for code that was typed against jest-mock-console.
type LevelName = Level | keyof Console | "all";

export type Levels = LevelName | readonly LevelName[] | MockObj;

export type Patterns = Pattern | readonly Pattern[];

export interface Settings extends MockOptions {
  readonly levels: readonly Level[];
  /** The levels that came in through "all" alone. */
  readonly implied: readonly Level[];
  readonly implementations: Partial<Record<Level, Method>>;
  readonly matchers: readonly Matcher[];
  readonly swallowsAll: boolean;
}

// This one needs no message, so the call is not formatted for it.
const ANYTHING: Matcher = { pattern: /.*/u, matches: () => true };

const OPTIONS = { ignoreRepeats: BOOLEAN, print: BOOLEAN, verify: BOOLEAN };

function isJestObject(value: unknown): boolean {
  return isRecord(value) && typeof value.fn === "function" && "spyOn" in value;
}

export function parseSettings(
  where: string,
  levels: Levels,
  patterns: Patterns | undefined,
  options: MockOptions = {},
): Settings {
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
  };
}
