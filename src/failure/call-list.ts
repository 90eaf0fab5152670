import type { Call } from "../core/call/call";
import { groupBy } from "../support/maps";
import { withoutErrorFrames } from "../core/call/frame-lines";
import { pages } from "../core/call/frames";
import { isStreamLevel } from "../core/call/levels";
import type { Location } from "../core/call/origin";
import { excerpt, plural, visible } from "../support/text";
import { platform } from "../platform/platform";

// The frames of a logged Error that are not the project's would crowd out the rest of it.
const isForeign = (frame: string): boolean => /node_modules|node:|\(<anonymous>/.test(frame);
const isRunners = (frame: string): boolean =>
  /node:|Promise \(<anonymous>|node_modules[\\/](@?jest|@?vitest|mocha|tinypool)\b/.test(frame);
/** A longer message is cut. Testing Library's DOM dumps stay whole. */
const LONGEST_WHOLE = 20_000;
const MAX_READ = 100_000;
const MAX_ROWS = 10;
const MAX_PLACES = 3;
/** Each origin that is read costs a source-map lookup. */
const PLACES_SAMPLED = 20;

export function placeOf({ file, line, column }: Location, root = pages().root): string {
  const isAddress = /^[a-z][\w+-]+:/.test(file);
  const path = isAddress ? file : platform.relativePath(file, root);
  return visible(line ? `${path}:${line}:${column}` : path);
}

export const fitsWhole = (text: string): boolean => text.length <= LONGEST_WHOLE;

/** A message, safe to show, and whole unless it is huge. */
export function wholeText(text: string): string {
  return fitsWhole(text) ? visible(text) : excerpt(text, 2000, 20);
}

export function nearestCall({ occurrence: { origin } }: Call): string {
  return `The nearest call${origin.location ? ` (${placeOf(origin.location)})` : ""}`;
}

/** Gathers identical calls, in the order of their first appearance. */
export function fold(calls: readonly Call[]): Call[][] {
  const keyOf = ({ level, occurrence }: Call): string => [level, ...occurrence.groups].join("\n");
  // In two steps, since a key that joined both would copy every message.
  return [...groupBy(calls, (call) => call.message).values()]
    .flatMap((sameText) => [...groupBy(sameText, keyOf).values()])
    .sort(([a], [b]) => a!.occurrence.order - b!.occurrence.order);
}

function details(row: readonly Call[], whole: boolean): string[] {
  const { level, message, occurrence } = row[0]!;
  const text = isStreamLevel(level) ? message.replace(/(?<=.)\r?\n$/, "") : message;
  const kept =
    withoutErrorFrames(text.slice(0, MAX_READ), whole ? isRunners : isForeign) +
    text.slice(MAX_READ);
  const [first, ...rest] = (whole ? wholeText(kept) : excerpt(kept, 600, 8)).split("\n");
  const places = row
    .slice(0, PLACES_SAMPLED)
    .flatMap((call) => call.occurrence.origin.location ?? [])
    .map((location) => placeOf(location));
  const groups = occurrence.groups.map((label) => excerpt(label, 60, 1)).join(" › ");
  // Playwright takes any line that ends in a place for a frame, so the page comes after it.
  const onPage = occurrence.page ? ` on page ${excerpt(occurrence.page, 200, 1)}` : "";
  // Runners take a line that starts with "at" for the start of the stack, so none may.
  return [
    message === "" ? "(no text)" : first!,
    ...rest.map((line) => `│ ${line}`.trimEnd()),
    ...(groups ? [`in group ${groups}`] : []),
    ...[...new Set(places)].slice(0, MAX_PLACES).map((place) => `logged at ${place}${onPage}`),
    ...(onPage && !places.length ? [`logged${onPage}`] : []),
  ];
}

interface Listing {
  readonly maxRows?: number;
  /** Which messages to show whole, because they are printed nowhere else. */
  readonly whole?: (call: Call) => boolean;
}

/** Lists folded calls, indented. `omitted` calls came after the record limit. */
export function listRows(
  rows: readonly Call[][],
  omitted = 0,
  { maxRows = MAX_ROWS, whole }: Listing = {},
): string[] {
  const shown = rows.slice(0, maxRows);
  const labels = shown.map((row) => row[0]!.level + (row.length > 1 ? ` ×${row.length}` : ""));
  const width = Math.max(0, ...labels.map((label) => label.length));
  const lines = shown.flatMap((row, index) =>
    details(row, whole?.(row[0]!) === true).map(
      (line, i) => `  ${(i ? "" : labels[index]!).padEnd(width)}  ${line}`,
    ),
  );
  const cut = rows.slice(maxRows).flat().length;
  if (cut) lines.push(`  … and ${plural(cut, "more call")}`);
  if (omitted) lines.push(`  … ${omittedNote(omitted)}`);
  return lines;
}

export function omittedNote(omitted: number): string {
  return `${plural(omitted, "more call")} left out: past the record limit`;
}

export function listCalls(noun: string, calls: readonly Call[], omitted = 0): string[] {
  if (!calls.length && !omitted) return [];
  return [`${plural(calls.length + omitted, noun)}:`, ...listRows(fold(calls), omitted)];
}
