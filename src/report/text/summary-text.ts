import { groupBy } from "../../support/maps";
import { plural, visible } from "../../support/text";
import { totalOf } from "../../baseline/counter";
import type { Outcome } from "../../baseline/outcome";
import type { Group, Sample, Summary } from "../summary";
import { baselineSections } from "./baseline-text";
import { colourOf, cut, fixed, layOut, type Screen, type Section, sectionOf } from "./layout";

const LINES = 37;
const TOP_ROWS = 8;
const TOP_VARIANTS = 3;
const TOP_TESTS = 2;

const placesOf = ({ sources }: Sample): string =>
  `from ${sources.map(({ location, count }) => `${location} (${count})`).join(", ")}`;

type Titled = Pick<Group, "level" | "heading" | "example" | "variants">;

/** A row's title is a first line. Where another row has the same, this is what tells them apart. */
export function differenceOf(group: Titled, groups: readonly Titled[]): string[] {
  const words = group.heading.split(" ");
  const sharedWords = groups
    .filter((one) => one !== group && one.variants && one.example === group.example)
    .filter(({ level }) => level === group.level)
    .map(({ heading }) => heading.split(" "))
    .map((others) => words.findIndex((word, index) => word !== others[index]));
  const start = Math.max(-1, ...sharedWords);
  return start < 0 ? [] : [`… ${words.slice(start).join(" ")}`];
}

function detailsOf(group: Group, groups: readonly Group[]): string[] {
  const { variants, example, heading } = group;
  if (!variants) return [...(example === heading ? [] : [`e.g. ${example}`]), placesOf(group)];
  const top = variants.slice(0, TOP_VARIANTS).map(({ text, count }) => `${text} (${count})`);
  const named = `${plural(variants.length, "variant")}: ${top.join(", ")}${variants.length > top.length ? ", …" : ""}`;
  return [...differenceOf(group, groups), ...(variants.length > 1 ? [named] : []), placesOf(group)];
}

function restOf(groups: readonly Group[]): string {
  const levels = [...new Set(groups.map(({ level }) => level))];
  const calls = levels.map((level) =>
    plural(totalOf(groups.filter((one) => one.level === level)), `${level} call`),
  );
  return `${plural(groups.length, "more kind")}: ${calls.join(", ")}. outputFile lists them all.`;
}

/** The largest first. Each level's largest is among the top rows, so that logs bury no error. */
function inOrder(groups: readonly Group[]): Group[] {
  const sorted = groups.toSorted((a, b) => b.count - a.count);
  const leaders = [...groupBy(sorted, ({ level }) => level).values()].map(([first]) => first!);
  const top = new Set([...sorted.slice(0, TOP_ROWS), ...leaders]);
  return [...top, ...sorted.filter((group) => !top.has(group))];
}

function groupSection(
  { groups, once, ignored, held, muted }: Summary,
  { chalk, width }: Screen,
): Section {
  const levelWidth = groups.reduce((widest, { level }) => Math.max(widest, level.length), 0);
  const countWidth = groups.reduce(
    (widest, { count }) => Math.max(widest, String(count).length),
    0,
  );
  const margin = " ".repeat(levelWidth + countWidth + 4);
  const fit = (text: string): string => cut(text, Math.max(20, width - margin.length));
  const row = (group: Group): string[] => {
    const label = colourOf(group.level, chalk)(group.level.toUpperCase().padEnd(levelWidth));
    const title = group.variants ? group.example || "(no text)" : group.heading;
    return [
      `  ${label} ${String(group.count).padStart(countWidth)} ${fit(title)}`,
      ...detailsOf(group, groups).map((text) => margin + chalk.dim(fit(text))),
    ];
  };
  const totals: [number, string][] = [
    [once.length, "printed once"],
    [ignored, "ignored"],
    [held, "held by the watch"],
    [muted, "muted by the tests' own spies and stubs"],
  ];
  const foot = totals.filter(([count]) => count).map(([count, words]) => `  ${count} ${words}`);
  return sectionOf(inOrder(groups), row, restOf, { foot });
}

function fileSection({ files = [] }: Summary, { width }: Screen): Section {
  const row = (count: number, text: string): string =>
    cut(`  ${String(count).padStart(6)} ${text}`, width);
  return sectionOf(
    files,
    ({ file, count, tests }) => [
      row(count, file),
      ...tests.slice(0, TOP_TESTS).map((one) => row(one.count, `  ${one.test}`)),
    ],
    (rest) => `${plural(rest.length, "more file")}: ${plural(totalOf(rest), "call")}`,
    { head: files.length ? ["  By file:"] : [] },
  );
}

function failureSection({ failures, exceeded }: Summary, { chalk, width }: Screen): Section {
  const item = (failure: string, index: number): string[] => {
    // The failures start with one for each exceeded rule.
    const sample = exceeded[index];
    const details = sample ? [`e.g. ${sample.example}`, placesOf(sample)] : [];
    return [
      `  ${chalk.red(`FAILED ${visible(failure)}`)}`,
      ...details.map((text) => `         ${chalk.dim(cut(text, width - 9))}`),
    ];
  };
  return sectionOf(failures, item, ({ length }) => plural(length, "more failure"));
}

/** The summary for a terminal, on one screen. Empty where there is nothing to say. */
export function summaryText(
  summary: Summary,
  baselines: readonly Outcome[],
  screen: Screen,
): string {
  const { chalk, width } = screen;
  const { unusedRules, notes } = summary;
  const sections = [
    groupSection(summary, screen),
    fileSection(summary, screen),
    ...baselines.flatMap((report) => baselineSections(report, screen)),
    sectionOf(
      unusedRules,
      (rule) => [cut(`    ${rule}`, width)],
      ({ length }) => plural(length, "more rule"),
      {
        head: unusedRules.length ? ["  These rules matched nothing:"] : [],
      },
    ),
    fixed(notes.map((note) => `  ${chalk.yellow(note)}`)),
    failureSection(summary, screen),
  ];
  const body = layOut(sections, LINES);
  return body && `\n${chalk.bold("● Console summary")}\n\n${body}\n\n`;
}
