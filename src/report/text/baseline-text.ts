import { groupBy } from "../../support/maps";
import { plural } from "../../support/text";
import { IF_COUNT_VARIES } from "../../baseline/explanation";
import type { Difference, Outcome } from "../../baseline/outcome";
import {
  changeLines,
  differenceText,
  oldLinesLeft,
  oldLinesNotice,
} from "../../baseline/outcome-text";
import { renameAdvice } from "../../baseline/renames";
import { VARIABLE } from "../../baseline/settings";
import { volatileAdvice } from "../../baseline/similar";
import { cut, fixed, type Screen, type Section, sectionOf } from "./layout";

const MAX_CHANGES = 16;
const MAX_PLACES = 2;
const MAX_RULES = 3;

/** Offers a rule for the first of these messages. Each is built as it is read. */
function ruleAdvice(words: string, known: readonly Difference[]): string[] {
  const kinds = [...groupBy(known, ({ message }) => message).values()].slice(0, MAX_RULES);
  const rules = new Set(kinds.flatMap(([first]) => first!.rule ?? []));
  return rules.size ? [`${words} add a rule:`, ...[...rules].map((rule) => `  ${rule},`)] : [];
}

const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);

const moreMessages = ({ length }: readonly unknown[]): string => plural(length, "more message");

function differenceLines(one: Difference, { width }: Screen): string[] {
  const { allowed, count, sources } = one;
  const hidden = sources.length - MAX_PLACES;
  const places =
    sources.slice(0, MAX_PLACES).join(", ") +
    (hidden > 0 ? ` and ${plural(hidden, "more place")}` : "");
  return [
    cut(`    ${differenceText(one)}`, width),
    ...(count > allowed ? [cut(`      at ${places}`, width)] : []),
  ];
}

function moreSection({ more, fewer, renamed }: Outcome, screen: Screen): Section[] {
  const moved = new Set(renamed.map(({ file }) => file));
  const listed = more.filter(({ file }) => !moved.has(file));
  if (!listed.length) return [];
  const advised = new Set<string | undefined>();
  const item = (one: Difference): string[] => {
    const gone = fewer.filter(({ file, level }) => file === one.file && level === one.level);
    const advice = one.allowed
      ? []
      : volatileAdvice(
          one.message,
          gone.map(({ message }) => message),
          { message: one.example!, gone: true },
        );
    // The last line is the one to paste, and once is enough.
    const fresh = !advised.has(advice.at(-1));
    advised.add(advice.at(-1));
    return [
      ...differenceLines(one, screen),
      ...(fresh ? advice.map((line) => `      ${line}`) : []),
    ];
  };
  const head = ["  More than the baseline allows:"];
  const foot = indented([
    `Fix these or, to accept them, run the tests with ${VARIABLE}=update.`,
    ...ruleAdvice(
      `${IF_COUNT_VARIES}, or`,
      listed.filter(({ allowed }) => allowed),
    ),
    ...ruleAdvice(
      "To allow in every file what other files have,",
      listed.filter(({ elsewhere }) => elsewhere),
    ),
  ]);
  return [sectionOf(listed, item, moreMessages, { head, foot })];
}

export function baselineSections(report: Outcome, screen: Screen): Section[] {
  const { file, updated, pruned, usedOldLines, fewer, renamed } = report;
  const changed = (): Section =>
    fixed(indented([...changeLines(report, MAX_CHANGES), ...oldLinesLeft(report)]));
  if (updated) return [changed()];
  const head = ["  Fewer than the baseline allows:"];
  const foot = [`  To shrink the baseline, run the tests with ${VARIABLE}=prune.`];
  if (fewer.some(({ count }) => count)) foot.push(`  ${IF_COUNT_VARIES} instead.`);
  const stale = fewer.length
    ? [sectionOf(fewer, (one) => differenceLines(one, screen), moreMessages, { head, foot })]
    : [];
  return [
    sectionOf(
      renamed,
      (one) => renameAdvice(one.file, one.from).map((line) => cut(`  ${line}`, 1000)),
      ({ length }) => plural(length, "more renamed file"),
    ),
    ...moreSection(report, screen),
    ...(pruned ? [changed()] : stale),
    fixed(usedOldLines && !pruned ? indented([oldLinesNotice(file)]) : []),
  ];
}
