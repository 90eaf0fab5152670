import type { Call } from "../core/call/call";
import { getOrCreate, groupBy } from "../support/maps";
import { ruleFor } from "../shapes/pattern";
import { LATEST, type Shaper, shaperOf } from "../shapes/old/shaper";
import { type TestFile, Tally } from "./tally";
import type { Completeness } from "../run/runner";
import type { Allowances } from "./allowances";

/** A level and a shape, as one key. */
export const noiseKeyOf = (level: string, shape: string): string => `${level} ${shape}`;

/** How often a test file has logged one shape on one level. */
export interface Count {
  readonly level: string;
  readonly shape: string;
  readonly count: number;
  /** How many of the calls came at import. */
  readonly atImport: number;
  /** How many of them another test file makes instead, when the files run in another order. */
  readonly movable: number;
}

export interface Noise extends Count {
  readonly example: string;
  /** The source of a rule that would match them. */
  readonly rule: string;
  /** Empty where the count is just what the baseline has, so that no report shows it. */
  readonly sources: readonly string[];
}

/** What one run of one test file logged, as plain data. */
export interface Measurement extends Completeness {
  /** The file's key in the baseline. */
  readonly name: string;
  readonly levels: readonly string[];
  readonly noise: readonly Noise[];
  /** The same calls in the latest format, during an update of an older one. */
  readonly migrated?: readonly Noise[];
  /** By kind, the movable calls that earlier files in its process have made. */
  readonly madeEarlier?: Record<string, number>;
}

/** By kind, the test file that was the first to log it in a process, and how often at import. */
export type FirstLoggers = Map<string, { readonly name: string; atImport: number }>;

/** How a runner spreads test files over processes. By default, each has one to itself. */
interface Spread {
  /** Where files share their modules. */
  readonly firstLoggers?: FirstLoggers;
  /** Where each of several workers may run a part of a file, and so repeat its setup. */
  readonly splitsFiles?: boolean;
}

class KindTally extends Tally {
  peak = 0;
  atImport = 0;

  constructor(
    readonly level: string,
    readonly shape: string,
    readonly rule: string,
  ) {
    super();
  }
}

interface Table {
  readonly shaper: Shaper;
  readonly tallies: Map<string, KindTally>;
}

/** Counts one test file's calls by shape. The watch and the reporter both count with this. */
export class Measurer {
  /** In the baseline's format and, during an update of an older one, in the latest. */
  private readonly tables: Table[];

  constructor(
    private readonly allowances: Allowances,
    private readonly source: TestFile,
    private readonly spread: Spread,
  ) {
    const { mode, volatile } = allowances.settings;
    const { format, root } = allowances.snapshot;
    this.tables = [...new Set(mode === "update" ? [format, LATEST] : [format])].map((one) => ({
      shaper: shaperOf(one, root, volatile),
      tallies: new Map(),
    }));
  }

  /** A browser's call counts as what an earlier release stored for it, until the next update. */
  shapeOf(call: Call, { shaper } = this.tables[0]!): string {
    const { allowances } = this;
    const shape = shaper(call.message);
    if (call.occurrence.formerText === undefined || allowances.settings.mode === "update")
      return shape;
    const isKnown = (one: string): boolean =>
      allowances.allowed(this.source.name, call.level, one) > 0;
    return [shape, shaper(call.occurrence.formerText)].find(isKnown) ?? shape;
  }

  /** Notes which file is the first to log a kind. Calls must come in the order of their making. */
  notice(call: Call, atImport: number): void {
    const { firstLoggers } = this.spread;
    if (!firstLoggers) return;
    const { name } = this.source;
    const kind = noiseKeyOf(call.level, this.shapeOf(call));
    const first = getOrCreate(firstLoggers, kind, () => ({ name, atImport: 0 }));
    if (first.name === name) first.atImport += atImport;
  }

  /** Returns the count of that kind so far. A negative count takes calls back. */
  add(call: Call, count: number, atImport = false): Count {
    const { level, message } = call;
    const [own] = this.tables.map((table) => {
      const shape = this.shapeOf(call, table);
      const tally = getOrCreate(
        table.tallies,
        noiseKeyOf(level, shape),
        () => new KindTally(level, shape, ruleFor(message, this.allowances.snapshot.root)),
      );
      // How often a file's setup runs depends on the number of workers, so its calls count as one.
      const counted =
        atImport && this.spread.splitsFiles ? Math.min(count, 1 - tally.atImport) : count;
      tally.add(call, counted, this.source);
      if (atImport) tally.atImport += counted;
      tally.peak = Math.max(tally.peak, tally.count);
      return tally;
    });
    return this.countOf(own!, own!.count);
  }

  finish({ skipped, cutShort }: Completeness): Measurement {
    const { levels, mode } = this.allowances.settings;
    const { name } = this.source;
    // An update keeps the calls that were taken back, since the next run may need no retry.
    const key = mode === "update" ? "peak" : "count";
    const [noise, migrated] = this.tables.map(({ tallies }) =>
      [...tallies.values()]
        .filter((tally) => tally[key] > 0)
        .map((tally) => ({
          ...this.countOf(tally, tally[key]),
          example: tally.example,
          rule: tally.rule,
          sources: this.sourcesOf(tally),
        })),
    );
    const madeEarlier = Object.fromEntries(
      [...(this.spread.firstLoggers ?? [])]
        .filter(([, first]) => first.name !== name)
        .map(([kind, { atImport }]) => [kind, atImport || 1]),
    );
    return { name, levels, noise: noise!, migrated, madeEarlier, skipped, cutShort };
  }

  private sourcesOf(tally: KindTally): string[] {
    const allowed = this.allowances.allowed(this.source.name, tally.level, tally.shape);
    // A part of a file is yet to be added to the others.
    if (tally.count === allowed && tally.peak === allowed && !this.spread.splitsFiles) return [];
    return tally.sources.ranked.filter(([, count]) => count > 0).map(([place]) => place);
  }

  private countOf({ level, shape, atImport }: KindTally, count: number): Count {
    const { firstLoggers, splitsFiles } = this.spread;
    const isFirst = firstLoggers?.get(noiseKeyOf(level, shape))?.name === this.source.name;
    const movable = firstLoggers || splitsFiles ? atImport || Number(isFirst) : 0;
    return { level, shape, count, atImport, movable };
  }
}

function sumOf(noise: readonly Noise[]): Noise[] {
  return [...groupBy(noise, ({ level, shape }) => noiseKeyOf(level, shape)).values()].map(
    (same) => {
      const atImport = Number(same.some((one) => one.atImport));
      return {
        ...same[0]!,
        count: same.reduce((sum, one) => sum + one.count - one.atImport, atImport),
        atImport,
        movable: atImport,
        sources: [...new Set(same.flatMap(({ sources }) => sources))],
      };
    },
  );
}

/** Joins the measurements of a file whose tests were counted one by one. */
export function addUp(parts: readonly Measurement[]): Measurement {
  const [first] = parts as [Measurement];
  return {
    ...first,
    levels: [...new Set(parts.flatMap(({ levels }) => levels))],
    noise: sumOf(parts.flatMap(({ noise }) => noise)),
    migrated: first.migrated && sumOf(parts.flatMap(({ migrated = [] }) => migrated)),
  };
}
