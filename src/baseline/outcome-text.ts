// What an update or a prune has done, in the same words from the reporter and from a test process.

import { excerpt, plural } from "../support/text";
import { totalOf } from "./counter";
import { LATEST, shownName } from "./lines";
import type { Conversion, Difference, Outcome } from "./outcome";
import { VARIABLE } from "./settings";
import { widespreadAdvice } from "./widespread";

const MAX_PARTS = 20;
/** A shape is cut at about this length already, and its facts come last. */
const MAX_LENGTH = 600;

const oneLine = (text: string): string => excerpt(text, MAX_LENGTH, 1);

function upTo<T>(max: number, items: readonly T[], linesOf: (item: T) => string): string[] {
  const hidden = items.length - max;
  const rest = hidden > 0 ? [`  … and ${plural(hidden, "more message")}`] : [];
  return [...items.slice(0, max).map(linesOf), ...rest];
}

export function differenceText(one: Difference): string {
  const { level, allowed, count, elsewhere } = one;
  const standing = elsewhere
    ? `${count}, known in ${plural(elsewhere, "other file")}`
    : `new, ${count}`;
  const change = allowed ? `${allowed} → ${count}` : standing;
  // An example is a first line, which lacks the facts that a shape lists in braces.
  const text = oneLine(one.message.includes(" {") ? one.message : (one.example ?? one.message));
  return `${shownName(one.file)}: ${level.toUpperCase()} (${change}) ${text}`;
}

export const oldLinesNotice = (file: string): string =>
  `The baseline ${file} has lines in an old format, which tells fewer problems apart. To convert them, run the tests with ${VARIABLE}=prune.`;

function conversionLines(converted: readonly Conversion[]): string[] {
  if (!converted.length) return [];
  const into = converted.flatMap((one) => one.into);
  const totals = `${plural(converted.length, "old line")} into ${into.length}, for ${plural(totalOf(into), "call")}`;
  // An old line may have been masking a second problem, so none of these is left out.
  const doubtful = converted.filter((one) => one.into.length > 1 || !one.allowed);
  return [
    `Converted ${totals}.`,
    ...doubtful.flatMap(({ file, level, message, allowed, into: parts }) => [
      `  ${shownName(file)}: ${level.toUpperCase()} ${oneLine(message)}`,
      allowed
        ? `  split into ${parts.length}. Check that each is expected:`
        : "  was known from another file's line, and now has its own:",
      ...upTo(MAX_PARTS, parts, (part) => `    ${part.count} × ${oneLine(part.message)}`),
    ]),
  ];
}

/** Lists at most `max` of the lines that rose, and half as many of those that fell. */
export function changeLines(outcome: Outcome, max: number): string[] {
  const { file, updated, format, migratedFrom, more, fewer, renamed, converted } = outcome;
  const line = (one: Difference): string => `  ${differenceText(one)}`;
  const calls = (all: readonly Difference[]): string =>
    plural(Math.abs(all.reduce((sum, one) => sum + one.count - one.allowed, 0)), "call");
  const accepted = updated ? more : [];
  const heading = updated
    ? `Updated the baseline ${file}: ${more.length} up, ${fewer.length} down.`
    : `Pruned the baseline ${file}: ${fewer.length} down.`;
  return [
    ...(converted.length && !accepted.length && !fewer.length ? [] : [heading]),
    ...(accepted.length ? [`Accepted ${calls(accepted)}:`] : []),
    // Among many, an error is what must not slip in.
    ...upTo(
      max,
      accepted.toSorted((a, b) => Number(b.level === "error") - Number(a.level === "error")),
      line,
    ),
    ...(fewer.length ? [`Dropped ${calls(fewer)}:`] : []),
    ...upTo(updated ? Math.ceil(max / 2) : max, fewer, line),
    ...(updated ? renamed.slice(0, 3) : []).map(
      (one) => `${shownName(one.file)} looks like ${shownName(one.from)}, renamed.`,
    ),
    ...conversionLines(converted),
    ...(migratedFrom ? [`It has moved from format ${migratedFrom} to format ${format}.`] : []),
    ...widespreadAdvice(outcome.widespread),
  ];
}

/** Why an update or a prune has left old lines. */
export const oldLinesLeft = ({ format }: Outcome): string[] =>
  format === LATEST
    ? []
    : [`A line stays in format ${format} until its test file has run whole and within it.`];
