import type { Call } from "../call/call";
import { toList } from "../../support/kinds";
import type { Level } from "../call/levels";
import {
  BOOLEAN,
  checkOptions,
  COUNT,
  either,
  type Expectation,
  FUNCTION,
  PARSED,
  refuse,
  show,
  TEXT,
} from "../../support/misuse";
import {
  compilePath,
  compilePattern,
  type Dialect,
  type Matcher,
  type Pattern,
  type StringReading,
  type TextPattern,
} from "./pattern";
import { regExpFrom } from "./regexp-source";

/**
 * What the watch and the reporter do with the calls that match. The first matching rule decides.
 *
 * @example
 * { match: { from: "node_modules/chart" }, group: "Chart deprecations" }
 */
export interface Rule {
  /** Which calls are meant. A string that is plainly RegExp source, as `"^old .*"` is, also works as one. */
  match: Pattern;
  /** The heading in the reporter's summary. Without one, the call is only counted. */
  group?: string | null | ((message: string, level: Level, match: Pattern) => string | null);
  /** Print the call as well. It is hidden otherwise. */
  keep?: boolean;
  /** Fail on the call, whatever its level. It is excused otherwise. */
  fail?: boolean;
  /** In the reporter: fail the run when the rule matches more often than this. */
  failAfter?: number;
  /** Apply only in the test files whose path matches. */
  files?: TextPattern | readonly TextPattern[];
}

export interface CompiledRule extends Readonly<Rule> {
  readonly index: number;
  readonly matcher: Matcher;
  readonly appliesTo: (testPath: string) => boolean;
}

const KEYS: Record<keyof Rule, Expectation> = {
  match: PARSED,
  group: either(TEXT, FUNCTION, ["null", (value) => value === null]),
  keep: BOOLEAN,
  fail: BOOLEAN,
  failAfter: COUNT,
  files: PARSED,
};

const literalOrSource: StringReading = (source) => {
  const regExp = regExpFrom(source);
  return (text) => text.includes(source) || regExp?.test(text) === true;
};

const forbids = ({ fail, failAfter }: Rule): boolean => fail === true || failAfter === 0;

function compileRule(where: string, rule: Rule, index: number, dialect: Dialect): CompiledRule {
  checkOptions(where, rule, KEYS, "a rule key");
  if (rule.match === undefined) refuse(where, `match is missing. Write { match: "some text" }.`);
  const files =
    rule.files === undefined
      ? undefined
      : toList(rule.files).map((file) => compilePath(`${where}.files`, file));
  return {
    ...rule,
    index,
    matcher: compilePattern(`${where}.match`, rule.match, {
      ...dialect,
      read: literalOrSource,
      wide: forbids(rule),
    }),
    appliesTo: (testPath) => files?.some((test) => test(testPath.replaceAll("\\", "/"))) ?? true,
  };
}

export function compileRules(
  where: string,
  rules: readonly Rule[] = [],
  dialect: Dialect = {},
): CompiledRule[] {
  if (!Array.isArray(rules)) {
    refuse(where, `rules must be an array, but is ${show(rules)}. Write rules: [{ match: … }].`);
  }
  return Array.from(rules as Rule[], (rule, i) =>
    compileRule(`${where}: rules[${i}]`, rule, i, dialect),
  );
}

/** Narrows the rules to one test file, and returns the search for the one that decides a call. */
export function rulesFor(
  rules: readonly CompiledRule[],
  testPath: string,
): (call: Call) => CompiledRule | undefined {
  const applicable = rules.filter((rule) => rule.appliesTo(testPath));
  return (call) => applicable.find((rule) => rule.matcher.matches(call));
}

/** The summary heading for a matched call, or null where it is only counted. */
export function summaryHeadingOf({ group, match }: CompiledRule, call: Call): string | null {
  const heading: unknown =
    typeof group === "function" ? group(call.message, call.level, match) : group;
  return typeof heading === "string" && heading !== "" ? heading : null;
}
