import type { Allowance, Baseline } from "./file";
import { byName, type Tally } from "../tally";

/** What one run of one test file logged. */
export interface Measurement {
  /** The file's key in the baseline. */
  readonly name: string;
  /** By level, then by normalised message. */
  readonly calls: Map<string, Map<string, Tally>>;
  readonly skipped: readonly string[];
  /** Whether a test or a hook failed, which may have cut its output short. */
  readonly cutShort: boolean;
}

export interface Difference {
  readonly file: string;
  readonly level: string;
  readonly message: string;
  readonly allowed: number;
  readonly count: number;
  readonly example?: string;
  readonly sources: readonly string[];
}

/** Whether everything that the allowance was counted from has run again. */
function covers({ cutShort, skipped }: Measurement, allowance: Allowance | undefined): boolean {
  const before = new Set(allowance?.skipped);
  return !cutShort && skipped.every((name) => before.has(name));
}

/** Every message on which the runs of one file and its allowance disagree. */
export function differences(
  runs: readonly Measurement[],
  baseline: Baseline,
  levels: readonly string[],
): Difference[] {
  const file = runs[0]!.name;
  const allowance = baseline.get(file);
  const complete = runs.every((run) => covers(run, allowance));
  return levels.flatMap((level) => {
    const allowed = allowance?.counts.get(level) ?? new Map<string, number>();
    // Projects without names share a file's entry. The noisiest one counts, as it comes last here.
    const tallies = new Map(
      runs
        .flatMap(({ calls }) => [...(calls.get(level) ?? [])])
        .sort(([, a], [, b]) => a.count - b.count),
    );
    return [...new Set([...allowed.keys(), ...tallies.keys()])]
      .sort(byName)
      .map((message) => {
        const tally = tallies.get(message);
        const sources = tally?.sources.ranked.map(([source]) => source) ?? [];
        const counts = { allowed: allowed.get(message) ?? 0, count: tally?.count ?? 0 };
        return { file, level, message, ...counts, example: tally?.example, sources };
      })
      .filter(({ allowed, count }) => count > allowed || (complete && count < allowed));
  });
}

/** Brings a file's allowance in line with its runs. A partial run can raise a count, never lower it. */
export function applyRuns(
  runs: readonly Measurement[],
  baseline: Baseline,
  levels: readonly string[],
): void {
  const file = runs[0]!.name;
  const before = baseline.get(file);
  const counts = before?.counts ?? new Map<string, Map<string, number>>();
  for (const { level, message, count } of differences(runs, baseline, levels)) {
    const byMessage = counts.get(level) ?? new Map<string, number>();
    if (count) byMessage.set(message, count);
    else byMessage.delete(message);
    if (byMessage.size) counts.set(level, byMessage);
    else counts.delete(level);
  }
  const neverRan = (name: string): boolean => runs.every((run) => run.skipped.includes(name));
  const skipped = [...new Set(before?.skipped ?? runs[0]!.skipped)].filter(neverRan);
  if (counts.size) baseline.set(file, { counts, skipped });
  else baseline.delete(file);
}
