import { plural } from "../../core/support/text";
import type { Difference } from "../baseline/allowances";
import type { BaselineReport } from "../baseline/ratchet";
import { renameAdvice } from "../baseline/renames";
import { VARIABLE } from "../baseline/settings";
import { volatileAdvice } from "../baseline/similar";
import { LATEST } from "../shapes/shaper";
import { cut, fixed, type Screen, type Section, sectionOf } from "./layout";

const MAX_PLACES = 2;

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
  const foot = [`  Fix these or, to accept them, run the tests with ${VARIABLE}=update.`];
  return [sectionOf(listed, item, moreMessages, { head, foot })];
}

export function baselineSections(report: BaselineReport, screen: Screen): Section[] {
  const { file, updated, pruned, format, more, fewer, renamed } = report;
  if (updated) {
    const older =
      "  It stays in format 1 until one passing run, with no filter, counts all of its entries anew.";
    return [
      fixed([
        `  Updated the baseline ${file}: ${more.length} up, ${fewer.length} down.`,
        ...(format === LATEST ? [] : [older]),
      ]),
    ];
  }
  const head = ["  Fewer than the baseline allows:"];
  const foot = [`  To shrink the baseline, run the tests with ${VARIABLE}=prune.`];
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
