import type { Call } from "../../core/call/call";
import { getOrCreate, groupBy } from "../../core/support/maps";
import { platform } from "../../platform/platform";
import { type Format, LATEST, type Shaper, shaperOf } from "../shapes/shaper";
import { type Source, Tally } from "../tally";
import type { BaselineSettings } from "./settings";

/** The calls of one shape on one level. */
export interface Noise {
  readonly level: string;
  readonly shape: string;
  readonly count: number;
  readonly example: string;
  readonly sources: readonly string[];
}

/** How much of a test file ran. */
export interface Coverage {
  readonly skipped: readonly string[];
  /** Whether a test or a hook failed, which may have cut its output short. */
  readonly cutShort: boolean;
}

/** What one run of one test file logged, as plain data. */
export interface Measurement extends Coverage {
  /** The file's key in the baseline. */
  readonly name: string;
  readonly levels: readonly string[];
  readonly noise: readonly Noise[];
  /** The same calls in the latest format, during an update of an older one. */
  readonly migrated?: readonly Noise[];
}

export function nameOf(rootDir: string, path: string, project: string | undefined): string {
  return platform.relativePath(path, rootDir) + (project ? ` [${project}]` : "");
}

class Table {
  private readonly tallies = new Map<
    string,
    Tally & { level: string; shape: string; peak: number }
  >();

  constructor(readonly shapeOf: Shaper) {}

  add(call: Call, count: number, source: Source): number {
    const { level } = call;
    const shape = this.shapeOf(call.message);
    const tally = getOrCreate(this.tallies, `${level} ${shape}`, () =>
      Object.assign(new Tally(), { level, shape, peak: 0 }),
    );
    tally.add(call, count, source);
    tally.peak = Math.max(tally.peak, tally.count);
    return tally.count;
  }

  list(key: "count" | "peak"): Noise[] {
    return [...this.tallies.values()]
      .filter((tally) => tally[key] > 0)
      .map((tally) => {
        const { level, shape, example } = tally;
        const sources = tally.sources.ranked
          .filter(([, count]) => count > 0)
          .map(([place]) => place);
        return { level, shape, count: tally[key], example, sources };
      });
  }
}

/** Counts one test file's calls by shape. The watch and the reporter both count with this. */
export class Measurer {
  private readonly table: Table;
  private readonly migration: Table | undefined;

  constructor(
    private readonly settings: BaselineSettings,
    format: Format,
    private readonly source: Source,
  ) {
    const tableIn = (one: Format): Table =>
      new Table(shaperOf(one, source.rootDir, settings.volatile));
    this.table = tableIn(format);
    this.migration = format !== LATEST && settings.mode === "update" ? tableIn(LATEST) : undefined;
  }

  get shapeOf(): Shaper {
    return this.table.shapeOf;
  }

  /** Returns how many calls of that shape there now are. A negative count takes calls back. */
  add(call: Call, count: number): number {
    this.migration?.add(call, count, this.source);
    return this.table.add(call, count, this.source);
  }

  finish({ skipped, cutShort }: Coverage): Measurement {
    const { levels, mode } = this.settings;
    // An update keeps the calls that were taken back, since the next run may need no retry.
    const key = mode === "update" ? "peak" : "count";
    const [noise, migrated] = [this.table.list(key), this.migration?.list(key)];
    return { name: this.source.name, levels, noise, migrated, skipped, cutShort };
  }
}

function sumOf(noise: readonly Noise[]): Noise[] {
  return [...groupBy(noise, ({ level, shape }) => `${level} ${shape}`).values()].map((same) => ({
    ...same[0]!,
    count: same.reduce((sum, { count }) => sum + count, 0),
    sources: [...new Set(same.flatMap(({ sources }) => sources))],
  }));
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
