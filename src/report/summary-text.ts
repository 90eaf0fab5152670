import { excerpt, plural, visible } from "../core/support/text";
import { paragraphs } from "../failure/paragraphs";
import type { Difference } from "./baseline/allowances";
import type { BaselineReport } from "./baseline/ratchet";
import type { Summary } from "./summary";

export type Chalk = Record<"bold" | "dim" | "red" | "yellow", (text: string) => string>;

const MAX_LISTED = 30;
const MAX_TESTS = 5;
const UPDATE = "run Jest with MOCK_CONSOLE_BASELINE=update";

const line = (text: string): string => excerpt(text, 320, 1);

function cut<T>(
  items: readonly T[],
  max: number,
  noun: string,
  show: (item: T) => string[],
): string[] {
  const rest = items.length - max;
  return [
    ...items.slice(0, max).flatMap(show),
    ...(rest > 0 ? [`  … and ${plural(rest, `more ${noun}`)}`] : []),
  ];
}

function sampleLines(
  { example, sources }: Pick<Summary["groups"][0], "example" | "sources">,
  heading = "",
): string[] {
  const places = sources.map(({ location, count }) => `${location} (${count})`).join(", ");
  return [
    ...(example === heading ? [] : [`e.g. ${example}`]),
    ...(places ? [`from ${places}`] : []),
  ];
}

function groupLines({ groups, ignored, held, muted }: Summary, chalk: Chalk): string[] {
  const levelWidth = groups.reduce((width, { level }) => Math.max(width, level.length), 0);
  const countWidth = groups.reduce((width, { count }) => Math.max(width, String(count).length), 0);
  const margin = " ".repeat(levelWidth + countWidth + 4);
  const rows = groups.flatMap((group) => {
    const colour =
      group.level === "error" ? chalk.red : group.level === "warn" ? chalk.yellow : chalk.bold;
    const label = colour(group.level.toUpperCase().padEnd(levelWidth));
    return [
      `  ${label} ${String(group.count).padStart(countWidth)} ${line(group.heading)}`,
      ...sampleLines(group, group.heading).map((text) => margin + chalk.dim(text)),
    ];
  });
  return [
    ...rows,
    ...(ignored ? [`  ${ignored} ignored`] : []),
    ...(held ? [`  ${held} held by the watch`] : []),
    ...(muted ? [`  ${muted} muted by the tests' own spies and stubs`] : []),
  ];
}

function fileLines({ files = [] }: Summary): string[] {
  const row = (count: number, text: string): string => `  ${String(count).padStart(6)} ${text}`;
  const rows = cut(files, MAX_LISTED, "file", ({ file, count, tests }) => [
    row(count, line(file)),
    ...cut(tests, MAX_TESTS, "test", ({ test, count: calls }) => [row(calls, `  ${line(test)}`)]),
  ]);
  return rows.length ? ["  By file:", ...rows] : [];
}

function differenceLines({
  file,
  level,
  message,
  allowed,
  count,
  example,
  sources,
}: Difference): string[] {
  const change = allowed ? `${allowed} → ${count}` : `new, ${count}`;
  return [
    `    ${line(file)}: ${level.toUpperCase()} (${change}) ${line(example ?? message)}`,
    ...(count > allowed
      ? cut(sources, MAX_LISTED, "place", (source) => [`      at ${source}`])
      : []),
  ];
}

function baselineLines({ file, updated, more, fewer }: BaselineReport): string[][] {
  const list = (found: readonly Difference[]): string[] =>
    cut(found, MAX_LISTED, "message", differenceLines);
  if (updated)
    return [[`  Updated the baseline ${file}: ${more.length} up, ${fewer.length} down.`]];
  return [
    more.length
      ? [
          "  More than the baseline allows:",
          ...list(more),
          `  Fix these or, to accept them, ${UPDATE}.`,
        ]
      : [],
    fewer.length
      ? [
          "  Fewer than the baseline allows:",
          ...list(fewer),
          `  To shrink the baseline, ${UPDATE}.`,
        ]
      : [],
  ];
}

/** The summary for a terminal. Empty where there is nothing to say. */
export function summaryText(summary: Summary, chalk: Chalk): string {
  const { baseline, exceeded, notes, failures } = summary;
  const body = paragraphs(
    groupLines(summary, chalk),
    fileLines(summary),
    ...(baseline ? baselineLines(baseline) : []),
    notes.map((note) => `  ${chalk.yellow(note)}`),
    failures.flatMap((failure, index) => [
      `  ${chalk.red(`FAILED ${visible(failure)}`)}`,
      // The failures start with one for each exceeded rule.
      ...(exceeded[index]
        ? sampleLines(exceeded[index]).map((text) => `         ${chalk.dim(text)}`)
        : []),
    ]),
  );
  return body && `\n${chalk.bold("● Console summary")}\n\n${body}\n\n`;
}
