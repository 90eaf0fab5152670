import type { Call } from "../call/call";
import { normalPath } from "../../platform/paths";
import { toList } from "../../support/kinds";
import { escapeRegExp } from "../../support/text";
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
import { hasBareBar, plainRegExp, possibleRegExp } from "./regexp-source";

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
  /** Apply only in the test files whose path from the repository's root matches. */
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

function textOr(regExp: RegExp | undefined, source: string): ReturnType<StringReading> {
  return (text) => text.includes(source) || regExp?.test(text) === true;
}

const readToForbid: StringReading = (source) => textOr(possibleRegExp(source), source);

function readToExcuse(where: string): StringReading {
  return (source) => {
    const regExp = plainRegExp(source);
    if (regExp && hasBareBar(source)) {
      const [asText, asChoice] = [escapeRegExp(source), `(?:${source})`];
      refuse(
        where,
        `${show(source)} has a bar, so it would hide each message that has either side of it. ` +
          `Write ${JSON.stringify(asText)} for the whole text, or ${JSON.stringify(asChoice)} for either side.`,
      );
    }
    return textOr(regExp, source);
  };
}

function compileRule(where: string, rule: Rule, index: number, given: Dialect): CompiledRule {
  checkOptions(where, rule, KEYS, "a rule key");
  if (rule.match === undefined) refuse(where, `match is missing. Write { match: "some text" }.`);
  // Where a rule can be read in two ways, the doubt goes towards failing.
  const forbids = rule.fail === true || rule.failAfter === 0;
  const read = forbids ? readToForbid : readToExcuse(`${where}.match`);
  const dialect = { ...given, read, wide: forbids };
  const files =
    rule.files === undefined
      ? undefined
      : toList(rule.files).map((file) => compilePath(`${where}.files`, file, dialect));
  return {
    ...rule,
    index,
    matcher: compilePattern(`${where}.match`, rule.match, dialect),
    appliesTo: (testPath) => files?.some((test) => test(normalPath(testPath))) ?? true,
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
