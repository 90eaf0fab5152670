// What a baseline is to hold after a run. Only an update raises a count, and none falls while
// another file leans on it.

import type { Allowances } from "./allowances";
import type { Comparison } from "./comparison";
import { isOld, keyOf, type Line } from "./lines";
import type { BaselineSettings } from "./settings";

export interface Change extends Comparison {
  /** The count that the line is to have. */
  readonly next: number;
  /** For an old line that is converted: the lines that take its place. */
  readonly into?: readonly Line[];
}

function converts(one: Comparison, { mode }: BaselineSettings): boolean {
  if (!mode || !isOld(one.kind)) return false;
  // A borrowed line may be gone by the next run, however much of this file has run.
  return (one.ranWhole || !one.allowed) && (mode === "update" || one.verdict !== "over");
}

/** The lines that allow the calls which used an old one, and no more than it did. */
function conversionOf(
  { allowed, count, verdict, latest, noise }: Comparison,
  { mode, counts }: BaselineSettings,
  isLent: (line: Line) => boolean,
): readonly Line[] {
  if (mode === "update" && (counts || !allowed)) return latest;
  if (verdict === "borrowed") {
    // Only the whole line is known to be one that may be borrowed, and so is what came at import.
    const inTests = new Set(noise.flatMap((one) => (one.count > one.atImport ? one.shape : [])));
    const borrows = (line: Line): boolean =>
      (latest.length === 1 || !inTests.has(line.shape)) && isLent(line);
    const own = (line: Line): number =>
      borrows(line) ? Math.min(line.count, allowed) : line.count;
    return latest.map((line) => ({ ...line, count: own(line) })).filter((line) => line.count);
  }
  if (counts && count <= allowed) return latest;
  // No number is asked of these calls, so they share the one that was stored.
  const share = Math.max(1, Math.floor(allowed / latest.length));
  return latest.map((line) => ({ ...line, count: share }));
}

/** `alsoBorrowed` has the keys of the kinds that files outside `compared` are known to lean on. */
export function changesOf(
  compared: readonly Comparison[],
  allowances: Allowances,
  settings: BaselineSettings,
  alsoBorrowed: ReadonlySet<string> | undefined,
): Change[] {
  const { mode, counts } = settings;
  const borrowed = new Set(
    compared
      .filter(({ verdict }) => verdict === "borrowed")
      .flatMap((one) => [...one.latest, ...(converts(one, settings) ? [] : [one.kind])])
      .map(keyOf),
  );
  // An update gives each borrower a count of its own.
  const isLeanedOn = ({ kind }: Comparison): boolean =>
    mode !== "update" && [borrowed, alsoBorrowed].some((keys) => keys?.has(keyOf(kind)));
  const isConverted = (one: Comparison): boolean =>
    converts(one, settings) && !(one.allowed && isLeanedOn(one));
  const lenders = compared.filter((one) => one.verdict !== "borrowed" && isConverted(one));
  const lent = new Set(lenders.flatMap(({ latest }) => latest.map(keyOf)));

  return compared.map((one) => {
    const { file, allowed, count, verdict } = one;
    const rises = mode === "update" && (counts || !allowed) && count > allowed;
    const falls = verdict === "fewer" && (isConverted(one) || !isLeanedOn(one));
    const isLent = (line: Line): boolean =>
      lent.has(keyOf(line)) || allowances.isHeldByOthers(file, line);
    const into = isConverted(one) ? conversionOf(one, settings, isLent) : undefined;
    return { ...one, next: rises || falls ? count : allowed, into };
  });
}
