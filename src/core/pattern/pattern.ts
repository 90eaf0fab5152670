import type { Call } from "../call/call";
import type { Frame } from "../call/frames";
import { normalPath } from "../../platform/paths";
import { isError, isRecord, isRegExp, isThenable } from "../../support/kinds";
import { type Level, LEVELS, parseLevels } from "../call/levels";
import { checkOptions, PARSED, refuse, show } from "../../support/misuse";
import { type AsymmetricMatcher, isAsymmetric, nameOf, rejectsAllText } from "./asymmetric";
import { checkoutOf, reachesInto, spellingsIn } from "./checkout";

type Predicate = (message: string, level: Level, origin: string) => unknown;

export type TextPattern = string | RegExp;

type MessagePattern = TextPattern | AsymmetricMatcher | Predicate;

interface PatternObject {
  /** One level, or a list of them. */
  level?: Level | readonly Level[];
  /** Tested against the text that the console would print, less an Error's stack frames. */
  message?: MessagePattern;
  /** Tested against the label of each open `console.group`. */
  group?: TextPattern | AsymmetricMatcher;
  /** Tested against the file path and function name of the immediate caller. */
  from?: TextPattern;
  /** Tested against the file path and function name of every frame. */
  via?: TextPattern;
  /** The raw arguments: a list, compared as `toHaveBeenCalledWith` compares, or a matcher of it. */
  args?: readonly unknown[] | AsymmetricMatcher;
}

/** An Error has a `message` too, and would pass for a pattern with that key. */
interface NotAnError {
  /** An Error is not a pattern. Pass its `message`, or `{ args: [error] }`. */
  stack?: never;
}

/**
 * Says which calls are meant.
 *
 * @example
 * "Failed prop"                          // the message contains it
 * /^Warning: .* is deprecated/           // it is found in the message
 * (message, level) => level === "warn"   // it returns something truthy
 * { level: "warn", from: "node_modules/chart" }
 */
export type Pattern = MessagePattern | (PatternObject & NotAnError);

type CallTest = (call: Call) => boolean;
type TextTest = (text: string) => boolean;

/** A pattern, checked and ready to use. */
export interface Matcher {
  readonly pattern: Pattern;
  readonly matches: CallTest;
  /** Whether it would match if it saw the frames of an Error. */
  readonly matchesWithFrames?: CallTest;
  /** For a pattern with keys: those that a call does not satisfy. */
  readonly failingKeys?: (call: Call) => string[];
  /** For a pattern with `args`: how a call's differ from them. */
  readonly diffArgs?: (call: Call) => string;
  /** The levels that it names, if any. */
  readonly levels?: readonly Level[];
  /** Whether it asks about groups or frames. */
  readonly needsContext?: boolean;
  /** Whether it may look at frames beyond the immediate caller's. */
  readonly readsStack?: boolean;
}

/** Turns a string in a pattern into a test of the message. */
export type StringReading = (text: string) => TextTest;

export type Equals = (actual: unknown, expected: unknown) => boolean;

/** What a pattern may say, and how it is read, in one of the places that take patterns. */
export interface Dialect {
  readonly read?: StringReading;
  /** For where matching too much is the safe mistake: an Error's frames and whole paths count too. */
  readonly wide?: boolean;
  /** The root of the test run. Default: the working folder. */
  readonly runRoot?: () => string | undefined;
  /** Finds the test runner's deep equality. */
  readonly findEquals?: () => Equals;
  readonly diff?: (expected: unknown, actual: unknown) => string;
  /** Why calls have no arguments here, if they have none. */
  readonly lacksArgs?: string;
}

const contains: StringReading = (part) => (text) => text.includes(part);

export function compileText(where: string, pattern: unknown, read = contains): TextTest {
  if (pattern === "") refuse(where, `"" would match anything. Pass some text, or /^$/ for none.`);
  if (typeof pattern === "string") return read(pattern);
  if (!isRegExp(pattern)) refuse(where, `${show(pattern)} is not text. Pass a string or a RegExp.`);
  const stateless = new RegExp(pattern.source, pattern.flags.replace(/[gy]/g, ""));
  return (text) => stateless.test(text);
}

/** The path to the checkout is left out, unless the dialect is wide or the pattern spells it out. */
export function compilePath(where: string, pattern: unknown, dialect: Dialect): TextTest {
  const test = compileText(where, pattern, (path) => contains(normalPath(path)));
  const checkout = checkoutOf(dialect.runRoot?.());
  const whole = dialect.wide === true || reachesInto(checkout, pattern as TextPattern);
  return (path) => spellingsIn(checkout, path).some(test) || (whole && test(path));
}

export function compileFrame(
  where: string,
  pattern: unknown,
  dialect: Dialect,
): (frame: Frame) => boolean {
  const test = compilePath(where, pattern, dialect);
  // V8 writes a method as `Receiver.name`.
  return ({ file, script, name }) =>
    [file, script, name, name.slice(name.lastIndexOf(".") + 1)].some((text) => text && test(text));
}

function compileLabel(
  where: string,
  pattern: unknown,
  fix: string,
  read?: StringReading,
): TextTest {
  if (!isAsymmetric(pattern)) return compileText(where, pattern, read);
  if (rejectsAllText(pattern)) {
    refuse(
      where,
      `this ${nameOf(pattern)} matcher is tried on text, so it can never match. ${fix}`,
    );
  }
  return (text) => pattern.asymmetricMatch(text);
}

const USE_TEXT = "Use a string or a RegExp.";
const USE_ARGS =
  "To match the arguments, write { args: [matcher] }, with one item for each argument.";

function compileMessage(
  where: string,
  pattern: MessagePattern,
  { read, wide, lacksArgs }: Dialect,
): Matcher {
  if (isError(pattern)) {
    const itself = lacksArgs ? "" : ", or { args: [error] } for the Error itself";
    refuse(where, `an Error is not a pattern. Pass error.message for its text${itself}.`);
  }
  if (typeof pattern !== "function") {
    const test = compileLabel(where, pattern, lacksArgs ? USE_TEXT : USE_ARGS, read);
    const fits: CallTest = (call) =>
      test(call.messageWithoutFrames) || (wide === true && test(call.message));
    // A pattern may name a secret, or be copied from a failure that showed the mark in its place.
    const matches: CallTest = (call) =>
      fits(call.unredacted) || (call.redacted !== call && !isAsymmetric(pattern) && fits(call));
    return { pattern, matches, matchesWithFrames: (call) => test(call.message) };
  }
  const matches: CallTest = (call) => {
    const result = pattern(call.unredacted.message, call.level, call.occurrence.origin.text);
    if (isThenable(result)) {
      refuse(where, "a predicate returned a promise, which is always truthy. Make it synchronous.");
    }
    return Boolean(result);
  };
  return { pattern, matches, readsStack: true };
}

function compileArgs(
  where: string,
  pattern: unknown,
  { findEquals, lacksArgs }: Dialect,
): CallTest {
  if (lacksArgs) refuse(where, `${lacksArgs} Match its message instead.`);
  if (isAsymmetric(pattern)) return ({ args }) => pattern.asymmetricMatch([...args]);
  if (!Array.isArray(pattern)) {
    refuse(where, `${show(pattern)} is not a list of arguments. Write args: [first, second].`);
  }
  const equals =
    findEquals?.() ?? refuse(where, "only a test can compare a list. Use a hook instead.");
  return ({ args }) =>
    args.length === pattern.length && args.every((arg, i) => equals(arg, pattern[i]));
}

const KEYS = {
  level: PARSED,
  message: PARSED,
  group: PARSED,
  from: PARSED,
  via: PARSED,
  args: PARSED,
};

function compileObject(where: string, pattern: PatternObject, dialect: Dialect): Matcher {
  checkOptions(where, pattern, KEYS, "a pattern key");
  const { level, message, group, from, via, args } = pattern;
  const tests = new Map<keyof PatternObject, CallTest>();

  const levels = level === undefined ? undefined : parseLevels(where, level, LEVELS);
  if (levels?.length === 0)
    refuse(where, "level is an empty array. Name a level, or leave it out.");
  if (levels) tests.set("level", (call) => levels.includes(call.level));

  const text = message === undefined ? undefined : compileMessage(where, message, dialect);
  if (text) tests.set("message", text.matches);
  if (group !== undefined) {
    const test = compileLabel(`${where}: group`, group, USE_TEXT);
    tests.set("group", ({ occurrence }) => occurrence.groups.some(test));
  }
  if (from !== undefined) {
    const test = compileFrame(`${where}: from`, from, dialect);
    tests.set("from", ({ occurrence }) =>
      occurrence.origin.isFrom(`${where}: from`, test, dialect.wide),
    );
  }
  if (via !== undefined) {
    const test = compileFrame(`${where}: via`, via, dialect);
    tests.set("via", ({ occurrence }) => occurrence.origin.isVia(`${where}: via`, test));
  }
  if (args !== undefined) tests.set("args", compileArgs(`${where}: args`, args, dialect));
  if (!tests.size) {
    refuse(where, `{} would match anything. Give it one of ${Object.keys(KEYS).join(", ")}.`);
  }
  const all = [...tests.values()];
  return {
    pattern,
    levels,
    matches: (call) => all.every((test) => test(call)),
    matchesWithFrames: (call) =>
      text?.matchesWithFrames?.(call) === true &&
      all.every((test) => test === text.matches || test(call)),
    failingKeys: (call) => [...tests].filter(([, test]) => !test(call)).map(([key]) => key),
    diffArgs: args && dialect.diff && ((call) => dialect.diff!(args, [...call.redacted.args])),
    needsContext: (group ?? from ?? via) !== undefined,
    readsStack: via !== undefined || text?.readsStack,
  };
}

export function isPatternObject(pattern: unknown): pattern is PatternObject {
  return isRecord(pattern) && !isAsymmetric(pattern) && !isError(pattern);
}

export function compilePattern(where: string, pattern: unknown, dialect: Dialect = {}): Matcher {
  if (isPatternObject(pattern)) return compileObject(where, pattern, dialect);
  const isText = typeof pattern === "string" || isRegExp(pattern) || isAsymmetric(pattern);
  if (isText || typeof pattern === "function" || isError(pattern)) {
    return compileMessage(where, pattern as MessagePattern, dialect);
  }
  return refuse(
    where,
    `${show(pattern)} is not a pattern. Pass a string, a RegExp, an asymmetric matcher, ` +
      `a function or { ${Object.keys(KEYS).join(", ")} }.`,
  );
}
