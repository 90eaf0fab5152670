import { getOrCreate, groupBy } from "../support/maps";
import { type Reshaper, reshaperOf } from "../shapes/old/shaper";
import { byName, Counter } from "./tally";
import type { Allowance } from "./file";
import { type Count, noiseKeyOf, type Measurement, type Noise } from "./measurement";
import type { BaselineSettings } from "./settings";
import type { Snapshot } from "./snapshot";

/** The runs of one test file. There are several where projects without names share its entry. */
export type Runs = readonly Measurement[];

/** One kind of message in one test file, allowed or logged. */
export interface Comparison {
  readonly file: string;
  readonly level: string;
  readonly shape: string;
  readonly allowed: number;
  readonly count: number;
  readonly noise: Noise | undefined;
  /** `"borrowed"` is more than the file's entry allows, but known from another's. */
  readonly verdict: "within" | "borrowed" | "over" | "fewer";
}

/** Whether everything that the allowance was counted from has run again. */
export function ranAllOf(
  { cutShort, skipped }: Measurement,
  allowance: Allowance | undefined,
): boolean {
  const before = new Set(allowance?.skipped);
  return !cutShort && skipped.every((name) => before.has(name));
}

/** What a baseline allows. A test and a whole run are both judged by this. */
export class Allowances {
  /** A message's shape may have changed since it was stored, as after a new `volatile`. */
  private readonly reshape: Reshaper;
  private readonly entries = new Map<string, Allowance | undefined>();
  private readonly countsByName = new Map<string, Counter>();
  private holdersByKind: Map<string, string[]> | undefined;

  constructor(
    readonly settings: BaselineSettings,
    readonly snapshot: Snapshot,
  ) {
    this.reshape = reshaperOf(snapshot.format, snapshot.root, settings.volatile);
  }

  entry(name: string): Allowance | undefined {
    if (!this.entries.has(name)) this.entries.set(name, this.snapshot.entry(name));
    return this.entries.get(name);
  }

  /** How many such calls a file's own entry has. */
  allowed(name: string, level: string, shape: string): number {
    const create = (): Counter => this.byKind(this.entry(name));
    return getOrCreate(this.countsByName, name, create).get(noiseKeyOf(level, shape)) ?? 0;
  }

  /** The names of the entries that have a kind of message. */
  holders(level: string, shape: string): readonly string[] {
    if (!this.holdersByKind) {
      this.holdersByKind = new Map();
      for (const [name, entry] of this.snapshot.entries())
        for (const kind of this.byKind(entry).keys())
          getOrCreate(this.holdersByKind, kind, () => []).push(name);
    }
    return this.holdersByKind.get(noiseKeyOf(level, shape)) ?? [];
  }

  /** Noise at import is a module's, so any entry makes it known. It uses up the file's own first. */
  judge(name: string, counted: Count): Exclude<Comparison["verdict"], "fewer"> {
    const { level, shape, count, atImport, movable } = counted;
    const allowed = this.allowed(name, level, shape);
    if (count <= allowed || (allowed && (count === atImport || !this.settings.counts)))
      return "within";
    const explained = count === atImport || count <= allowed + movable;
    // Without counts, a first call makes the others known.
    const borrows = explained || (movable > 0 && !this.settings.counts);
    return borrows && this.holders(level, shape).some((one) => one !== name) ? "borrowed" : "over";
  }

  /** Every kind of message of one file. */
  compare(runs: Runs): Comparison[] {
    const file = runs[0]!.name;
    const { counts, mode } = this.settings;
    const complete = runs.every((run) => ranAllOf(run, this.entry(file)));
    const noisiestFirst = runs.flatMap((run) => run.noise).sort((a, b) => b.count - a.count);
    return [...new Set(runs.flatMap(({ levels }) => levels))].flatMap((level) => {
      const logged = groupBy(
        noisiestFirst.filter((one) => one.level === level),
        ({ shape }) => shape,
      );
      const stored = this.stored(file, level, (shape) => logged.has(shape));
      return [...new Set([...stored.keys(), ...logged.keys()])].sort(byName).map((shape) => {
        const same = logged.get(shape) ?? [];
        const [allowed, count] = [stored.get(shape) ?? 0, same[0]?.count ?? 0];
        const verdicts = same.map((one) => this.judge(file, one));
        // A check must not call stale what this file would have logged, had it come first.
        const possible =
          count + (mode ? 0 : (runs[0]!.madeEarlier?.[noiseKeyOf(level, shape)] ?? 0));
        const isFewer = complete && possible < (counts ? allowed : Math.min(allowed, 1));
        const verdict =
          (["over", "borrowed"] as const).find((one) => verdicts.includes(one)) ??
          (isFewer ? "fewer" : "within");
        return { file, level, shape, allowed, count, noise: same[0], verdict };
      });
    });
  }

  /** An entry's counts, under both its stored shapes and today's. */
  private byKind(entry: Allowance | undefined): Counter {
    const counter = new Counter();
    for (const [level, shapes] of entry?.counts ?? [])
      for (const [stored, count] of shapes)
        for (const shape of this.reshape(stored)) counter.add(noiseKeyOf(level, shape), count);
    return counter;
  }

  /** A level's counts, each under today's shape if the run has logged that and not the stored one. */
  private stored(
    name: string,
    level: string,
    isLogged: (shape: string) => boolean,
  ): Map<string, number> {
    const allowed = new Map<string, number>();
    for (const [shape, count] of this.entry(name)?.counts.get(level) ?? []) {
      const key = this.reshape(shape).find(isLogged) ?? shape;
      allowed.set(key, (allowed.get(key) ?? 0) + count);
    }
    return allowed;
  }
}
