// Joins baselines that were changed apart: on branches, or by shards on separate machines.

import { groupBy } from "../support/maps";
import { type Baseline, type Entry, joinSkipped, keyOf, type Line } from "../baseline/lines";
import { conversionsIn, type Difference, differencesOf } from "./differences";

/** `same` has one line's difference on each side that changed it. */
function mergedLine(same: readonly Difference[], converted: ReadonlySet<Difference>): Line {
  const { kind, before } = same[0]!;
  const counts = new Set(same.filter((one) => !converted.has(one)).map(({ after }) => after));
  // Sides that converted an old line each brought the same calls along, so these must not add up.
  const brought = same.filter((one) => converted.has(one)).map(({ after }) => after);
  if (brought.length) counts.add(Math.min(...brought));
  const count = [...counts].reduce((sum, after) => sum + after - before, before);
  return { ...kind, count: Math.max(0, count) };
}

function mergedEntry(base: Entry | undefined, sides: readonly (Entry | undefined)[]): Entry {
  const differences = sides.map((side) => differencesOf(base, side));
  const converted = new Set(differences.flatMap(conversionsIn).flat());
  const lines = new Map(base?.lines.map((line) => [keyOf(line), line]));
  for (const [key, same] of groupBy(differences.flat(), ({ kind }) => keyOf(kind))) {
    lines.set(key, mergedLine(same, converted));
  }
  // A side that left the entry alone, such as another shard, has no say in which tests ran.
  const listOf = (entry: Entry | undefined): string => JSON.stringify(entry?.skipped.toSorted());
  const lists = sides.flatMap((side, index) =>
    side && (differences[index]!.length || listOf(side) !== listOf(base)) ? [side.skipped] : [],
  );
  return {
    lines: [...lines.values()].filter(({ count }) => count),
    skipped: lists.length ? joinSkipped(lists) : (base?.skipped ?? []),
  };
}

/** Adds each side's change to the base's count. A change that several sides made counts once. */
export function merge(base: Baseline, sides: readonly Baseline[]): Baseline {
  const merged: Baseline = new Map();
  for (const file of new Set([base, ...sides].flatMap((one) => [...one.keys()]))) {
    const entries = sides.map((side) => side.get(file));
    const entry = mergedEntry(base.get(file), entries);
    if (entry.lines.length) merged.set(file, entry);
  }
  return merged;
}
