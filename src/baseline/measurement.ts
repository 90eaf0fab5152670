import type { Call } from "../core/call/call";
import { getOrCreate } from "../support/maps";
import type { Completeness } from "../run/runner";
import { type Allowances, kindOf, kindsOf, type Shaped } from "./allowances";
import { Counter } from "./counter";
import { keyOf } from "./lines";
import type { Memory } from "./memory";
import type { BaselineSettings } from "./settings";
import { copyOf, exampleOf, type TestFile, whereLogged } from "./tally";

/** The calls of one test file that are counted alike. */
export interface Noise extends Shaped {
  readonly count: number;
  /** How many of them came at import. */
  readonly atImport: number;
  readonly example: string;
  /** A whole message, where a report may advise a rule for it. */
  readonly sample?: string;
  /** Empty where the count is just what the baseline has, so that no report shows it. */
  readonly sources: readonly string[];
}

/** What one run of one test file logged, as plain data. */
export interface Measurement extends Completeness {
  /** The file's key in the baseline. */
  readonly name: string;
  readonly levels: readonly string[];
  readonly noise: readonly Noise[];
  /** Whether each of several workers may have run a part of the file, and so repeated its setup. */
  readonly split: boolean;
  /** Where files share their modules: the keys of the kinds that this one was the first to log. */
  readonly first?: readonly string[];
  /** By the key of each of its lines, the calls that it would have made had it come first. */
  readonly madeEarlier: Record<string, number>;
  /** Whether it has more kinds of message than can be kept, so that the rest share one shape. */
  readonly overflowed: boolean;
}

/** By key, the test file that was the first to log a known kind in a process, and how often at import. */
export type FirstLoggers = Map<string, { readonly name: string; atImport: number }>;

/** The test file whose calls are counted, and what it shares with others. */
interface Counting extends TestFile {
  readonly memory: Memory;
  /** Where files share their modules. */
  readonly firstLoggers: FirstLoggers | undefined;
  readonly split: boolean;
}

const OVERFLOW = "(further messages)";

/** The running count behind a `Noise`. */
export class Meter {
  count = 0;
  peak = 0;
  atImport = 0;
  example = "";
  sample: string | undefined;
  readonly sources = new Counter();

  constructor(readonly shaped: Shaped) {}
}

/** Counts one test file's calls by shape. The watch and the reporter both count with this. */
export class Measurer {
  private readonly meters = new Map<string, Meter>();
  private readonly first = new Set<string>();
  private overflowed = false;

  constructor(
    private readonly settings: BaselineSettings,
    private readonly allowances: Allowances,
    private readonly file: Counting,
  ) {}

  readonly isFirst = (key: string): boolean => this.first.has(key);

  /** An update gives each file lines of its own. */
  shape(call: Call): Shaped {
    return this.allowances.shape(this.file.name, call, this.settings.mode !== "update");
  }

  /** Notes which file is the first to log a kind. Calls must come in the order of their making. */
  notice(call: Call, atImport: number): void {
    const { firstLoggers, name } = this.file;
    if (!firstLoggers || this.settings.mode === "update") return;
    for (const kind of kindsOf(this.shape(call))) {
      if (!this.allowances.holders(kind).length) continue;
      const first = getOrCreate(firstLoggers, keyOf(kind), () => ({ name, atImport: 0 }));
      if (first.name !== name) continue;
      first.atImport += atImport;
      this.first.add(keyOf(kind));
    }
  }

  add(call: Call, count: number, atImport = false): Meter {
    const meter = this.meterFor(call);
    meter.count += count;
    meter.peak = Math.max(meter.peak, meter.count);
    if (atImport) meter.atImport += count;
    if (meter.shaped.shape === OVERFLOW) return meter;

    const example = exampleOf(call.message);
    if (!meter.example || example < meter.example) meter.example = example;
    const { origin } = call.occurrence;
    origin.capture();
    this.file.memory.later(() => meter.sources.add(whereLogged(origin, this.file), count));
    return meter;
  }

  finish({ skipped, cutShort }: Completeness): Measurement {
    const { name, firstLoggers, split } = this.file;
    const noise = [...this.meters.values()].flatMap((meter) => this.noiseOf(meter));
    const madeEarlier = (this.allowances.baseline.get(name)?.lines ?? [])
      .flatMap((line) => this.allowances.aliasesOf(line).map(keyOf))
      .flatMap((key): [string, number][] => {
        const first = firstLoggers?.get(key);
        return first && first.name !== name ? [[key, first.atImport || 1]] : [];
      });
    return {
      name,
      levels: this.settings.levels,
      noise,
      split,
      first: firstLoggers && [...this.first],
      madeEarlier: Object.fromEntries(madeEarlier),
      overflowed: this.overflowed,
      skipped,
      cutShort,
    };
  }

  private meterFor(call: Call): Meter {
    const keyFor = (shaped: Shaped): string => kindsOf(shaped).map(keyOf).join("\n");
    // An update is bound to be refused by then, and that should come soon.
    const isHopeless = this.overflowed && this.settings.mode === "update";
    const shaped = isHopeless ? { level: call.level, shape: OVERFLOW } : this.shape(call);
    const key = keyFor(shaped);
    const known = this.meters.get(key);
    if (known) return known;

    const { name, memory } = this.file;
    const { level, shape, old } = shaped;
    const kind = kindOf(shaped);
    const isStored = this.allowances.allowed(name, kind) || this.allowances.holders(kind).length;
    // The rest still count against their old line, or as new, so that the verdict stays right.
    if (!isStored && !memory.kinds.take(key, shape, exampleOf(call.message))) {
      this.overflowed = true;
      const rest = { level, shape: OVERFLOW, old };
      return getOrCreate(this.meters, keyFor(rest), () => new Meter(rest));
    }
    const meter = new Meter(JSON.parse(JSON.stringify(shaped)) as Shaped);
    meter.sample = memory.sample(copyOf(keyOf(kind)), call.message);
    this.meters.set(keyFor(meter.shaped), meter);
    return meter;
  }

  private noiseOf({ shaped, atImport, sample, sources, ...meter }: Meter): Noise[] {
    const { name, memory, split } = this.file;
    const updates = this.settings.mode === "update";
    // An update keeps the calls that were taken back, since the next run may need no retry.
    const count = updates ? meter.peak : meter.count;
    if (!count) return [];
    const allowed = this.allowances.allowed(name, shaped.old ?? kindOf(shaped));
    // A part of a file is yet to be added to the others.
    const mayShow = split || count !== allowed;
    if (mayShow) memory.catchUp();
    return [
      {
        ...shaped,
        count,
        atImport,
        example: meter.example || shaped.shape,
        sample: mayShow || updates ? sample : undefined,
        sources: mayShow ? sources.ranked.flatMap(([place, calls]) => (calls ? place : [])) : [],
      },
    ];
  }
}

/** Joins the measurements of a file whose tests, or whose levels, were counted apart. */
export function addUp(parts: readonly Measurement[]): Measurement {
  const [head] = parts as [Measurement];
  return {
    ...head,
    levels: [...new Set(parts.flatMap(({ levels }) => levels))],
    noise: parts.flatMap(({ noise }) => noise),
    first: parts.some(({ first }) => first) ? parts.flatMap(({ first = [] }) => first) : undefined,
    madeEarlier: Object.fromEntries(parts.flatMap((one) => Object.entries(one.madeEarlier))),
    overflowed: parts.some(({ overflowed }) => overflowed),
    cutShort: parts.some(({ cutShort }) => cutShort),
  };
}
