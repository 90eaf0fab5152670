import { getOrCreate } from "../../core/support/maps";
import type { Shaper } from "../shapes/shaper";
import { byName } from "../tally";
import type { Allowance, Baseline } from "./file";
import type { Measurement } from "./measurement";
import type { Mode } from "./settings";

export interface Difference {
  readonly file: string;
  readonly level: string;
  /** The shape. */
  readonly message: string;
  readonly allowed: number;
  readonly count: number;
  readonly example?: string;
  readonly sources: readonly string[];
}

/** Whether everything that the allowance was counted from has run again. */
export function covers(
  { cutShort, skipped }: Measurement,
  allowance: Allowance | undefined,
): boolean {
  const before = new Set(allowance?.skipped);
  return !cutShort && skipped.every((name) => before.has(name));
}

/**
 * A level's allowed counts, for a run that has these shapes. A stored shape that a new `volatile`
 * turns into one of them counts as that one, so the option works before any update.
 */
export function allowedFor(
  stored: ReadonlyMap<string, number> | undefined,
  isLogged: (shape: string) => boolean,
  reshape: Shaper | undefined,
): Map<string, number> {
  const allowed = new Map<string, number>();
  for (const [shape, count] of stored ?? []) {
    const reshaped = isLogged(shape) ? shape : (reshape?.(shape) ?? shape);
    const key = isLogged(reshaped) ? reshaped : shape;
    allowed.set(key, (allowed.get(key) ?? 0) + count);
  }
  return allowed;
}

/** Every shape of one file, allowed or logged. */
function compare(
  runs: readonly Measurement[],
  allowance: Allowance | undefined,
  reshape: Shaper | undefined,
): Difference[] {
  const file = runs[0]!.name;
  // Projects without names share a file's entry. The noisiest one counts, as it comes last here.
  const noise = runs.flatMap((run) => run.noise).sort((a, b) => a.count - b.count);
  return [...new Set(runs.flatMap(({ levels }) => levels))].flatMap((level) => {
    const logged = new Map(
      noise.filter((one) => one.level === level).map((one) => [one.shape, one]),
    );
    const allowed = allowedFor(allowance?.counts.get(level), (shape) => logged.has(shape), reshape);
    return [...new Set([...allowed.keys(), ...logged.keys()])].sort(byName).map((message) => {
      const { count = 0, example, sources = [] } = logged.get(message) ?? {};
      return { file, level, message, allowed: allowed.get(message) ?? 0, count, example, sources };
    });
  });
}

/** Every shape on which the runs of one file and its allowance disagree. */
export function differences(
  runs: readonly Measurement[],
  allowance: Allowance | undefined,
  reshape: Shaper | undefined,
): Difference[] {
  const complete = runs.every((run) => covers(run, allowance));
  return compare(runs, allowance, reshape).filter(
    ({ allowed, count }) => count > allowed || (complete && count < allowed),
  );
}

/** Brings a file's allowance in line with its runs. A partial run lowers nothing, and `prune` raises nothing. */
export function applyRuns(
  runs: readonly Measurement[],
  { files }: Baseline,
  mode: Mode,
  reshape: Shaper | undefined,
): void {
  const file = runs[0]!.name;
  const before = files.get(file);
  const complete = runs.every((run) => covers(run, before));
  const counts = new Map(before?.counts);
  for (const { levels } of runs) for (const level of levels) counts.delete(level);
  for (const { level, message, allowed, count } of compare(runs, before, reshape)) {
    const changes = count > allowed ? mode === "update" : complete;
    const next = changes ? count : allowed;
    if (next) getOrCreate(counts, level, () => new Map()).set(message, next);
  }
  const neverRan = (name: string): boolean => runs.every((run) => run.skipped.includes(name));
  const skipped = [...new Set(before?.skipped ?? runs[0]!.skipped)].filter(neverRan);
  if (counts.size) files.set(file, { counts, skipped });
  else files.delete(file);
}
