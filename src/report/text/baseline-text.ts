import { plural } from "../../support/text";
import type { BaselineReport, Difference } from "../../baseline/ratchet";
import { renameAdvice } from "../../baseline/renames";
import { IF_COUNT_VARIES, VARIABLE } from "../../baseline/settings";
import { volatileAdvice } from "../../baseline/similar";
import { widespreadAdvice } from "../../baseline/widespread";
import { LATEST } from "../../shapes/old/shaper";
import { cut, fixed, type Screen, type Section, sectionOf } from "./layout";

const MAX_PLACES = 2;
const MAX_RULES = 3;

/** For known messages that came more often, given the source of a rule for each. */
function varyingAdvice(rules: readonly string[]): string[] {
  if (!rules.length) return [];
  return [
    `${IF_COUNT_VARIES}, or add a rule:`,
    ...[...new Set(rules)].slice(0, MAX_RULES).map((rule) => `  ${rule},`),
  ];
}

const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);

const moreMessages = ({ length }: readonly unknown[]): string => plural(length, "more message");

function differenceLines(
  { file, level, message, allowed, count, example, sources }: Difference,
  { width }: Screen,
): string[] {
  const change = allowed ? `${allowed} → ${count}` : `new, ${count}`;
  const hidden = sources.length - MAX_PLACES;
  const places =
    sources.slice(0, MAX_PLACES).join(", ") +
    (hidden > 0 ? ` and ${plural(hidden, "more place")}` : "");
  return [
    cut(`    ${file}: ${level.toUpperCase()} (${change}) ${example ?? message}`, width),
    ...(count > allowed ? [cut(`      at ${places}`, width)] : []),
  ];
}

function moreSection({ more, fewer, renamed }: BaselineReport, screen: Screen): Section[] {
  const listed = more.filter(({ file }) => !renamed.some((one) => one.file === file));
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
    ...varyingAdvice(listed.flatMap(({ rule }) => rule ?? [])),
  ]);
  return [sectionOf(listed, item, moreMessages, { head, foot })];
}

export function baselineSections(report: BaselineReport, screen: Screen): Section[] {
  const { file, updated, pruned, format, migratedFrom, more, fewer, renamed } = report;
  if (updated) {
    const older =
      "  It stays in format 1 until one passing run, with no filter, counts all of its entries anew.";
    return [
      fixed([
        `  Updated the baseline ${file}: ${more.length} up, ${fewer.length} down.`,
        ...(migratedFrom
          ? [`  It has moved from format ${migratedFrom} to format ${format}.`]
          : []),
        ...(format === LATEST ? [] : [older]),
        ...indented(widespreadAdvice(report.widespread)),
      ]),
    ];
  }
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
    ...(pruned ? [fixed([`  Pruned the baseline ${file}: ${fewer.length} down.`])] : stale),
  ];
}
