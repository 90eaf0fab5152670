import { getOrCreate, groupBy } from "../support/maps";
import { type Allowances, kindsOf } from "./allowances";
import { byName } from "./counter";
import { keyOf, type Kind, type Line } from "./lines";
import type { Measurement, Noise } from "./measurement";
import type { BaselineSettings } from "./settings";
import { Usage, type Verdict } from "./usage";

/** The runs of one test file. There are several where projects without names share its entry. */
export type Runs = readonly Measurement[];

/** One kind of message in one test file, allowed or logged. */
export interface Comparison {
  readonly file: string;
  readonly kind: Kind;
  readonly allowed: number;
  readonly count: number;
  readonly verdict: Verdict | "fewer";
  /** Whether everything that the entry was counted from has run again. */
  readonly ranWhole: boolean;
  /** The lines of the latest format that its calls would need. */
  readonly latest: readonly Line[];
  readonly noise: readonly Noise[];
}

function usageOf(run: Measurement, allowances: Allowances, counts: boolean): Usage {
  const { name, split, noise } = run;
  const first = run.first && new Set(run.first);
  const isFirst = first && ((key: string): boolean => first.has(key));
  const usage = new Usage(allowances, { name, counts, split, isFirst });
  usage.addAll(noise);
  return usage;
}

/** Of the lines that several runs give for one kind, the highest holds. */
function highest(lines: readonly Line[]): Line[] {
  const ranked = lines.toSorted((a, b) => b.count - a.count || byName(a.shape, b.shape));
  return [...groupBy(ranked, keyOf).values()].map(([top]) => top!);
}

/** Every kind of message of one file, on the levels that were counted. */
export function compare(
  runs: Runs,
  allowances: Allowances,
  { counts, mode }: BaselineSettings,
): Comparison[] {
  const [{ name: file, madeEarlier }] = runs as [Measurement];
  const entry = allowances.baseline.get(file);
  const skipped = new Set(entry?.skipped);
  const ranWhole = runs.every((run) => !run.cutShort && run.skipped.every((t) => skipped.has(t)));
  const usages = runs.map((run) => usageOf(run, allowances, counts));

  const kinds = new Map<string, { kind: Kind; allowed: number; noise: Noise[] }>();
  for (const { lines } of usages)
    for (const [key, { kind, count }] of lines)
      if (count) kinds.set(key, { kind, allowed: 0, noise: [] });
  for (const one of runs.flatMap(({ noise }) => noise).sort((a, b) => b.count - a.count))
    for (const kind of kindsOf(one)) kinds.get(keyOf(kind))?.noise.push(one);
  for (const line of entry?.lines ?? []) {
    if (!runs.some(({ levels }) => levels.includes(line.level))) continue;
    // A line goes by today's shape if the run has logged that and not the stored one.
    const kind = allowances.aliasesOf(line).find((one) => kinds.get(keyOf(one))?.noise[0]) ?? line;
    getOrCreate(kinds, keyOf(kind), () => ({ kind, allowed: 0, noise: [] })).allowed += line.count;
  }

  const compared = [...kinds].map(([key, { kind, allowed, noise }]): Comparison => {
    const uses = usages.flatMap((usage) => {
      const line = usage.lines.get(key);
      return line ? { line, verdict: usage.judge(line) } : [];
    });
    const count = Math.max(0, ...uses.map(({ line }) => line.count));
    // A check must not call stale what this file would have logged, had it come first.
    const possible = count + (mode ? 0 : (madeEarlier[key] ?? 0));
    const isFewer = ranWhole && possible < (counts ? allowed : Math.min(allowed, 1));
    const verdict =
      (["over", "borrowed"] as const).find((one) => uses.some((use) => use.verdict === one)) ??
      (isFewer ? "fewer" : "within");
    const latest = highest(uses.flatMap(({ line }) => line.latest));
    return { file, kind, allowed, count, verdict, ranWhole, latest, noise };
  });
  return compared.sort(
    ({ kind: a }, { kind: b }) => byName(a.level, b.level) || byName(a.shape, b.shape),
  );
}
