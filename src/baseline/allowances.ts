import type { Call } from "../core/call/call";
import { getOrCreate } from "../support/maps";
import { type Reshaper, reshaperOf, type Shaper, shaperOf, type Volatile } from "../shapes/shaper";
import { wholeTextOf } from "../shapes/unprinted";
import { Counter } from "./counter";
import { type Baseline, type Format, isOld, keyOf, type Kind, LATEST, linesOf } from "./lines";
import { oldShapes } from "./old-shapes";
import type { Namer } from "./place";

/** What a call is counted as. */
export interface Shaped {
  readonly level: string;
  readonly shape: string;
  /** The old line that it fits: one of its file's or, failing that, another file's. */
  readonly old?: Kind;
}

export const kindOf = ({ level, shape }: Shaped): Kind => ({ format: LATEST, level, shape });

/** The kind that says which problem it is, and that of its old line. */
export const kindsOf = (shaped: Shaped): Kind[] => [kindOf(shaped)].concat(shaped.old ?? []);

/** Where a baseline is. */
export interface Place {
  readonly path: string;
  /** The folder that its keys and its shapes' paths start at. */
  readonly root: string;
  readonly nameOf: Namer;
}

/** What a baseline allowed at one moment. A test and a whole run are both judged by this. */
export class Allowances {
  /** Whose old lines may be borrowed. A prune converts them while other files have yet to ask. */
  readonly lenders: Allowances;
  readonly oldFormats: readonly Format[];
  private readonly shapers = new Map<Format, { shape: Shaper; reshape: Reshaper }>();
  private readonly countsByName = new Map<string, Counter>();
  private holdersByKey: Map<string, string[]> | undefined;

  constructor(
    readonly baseline: Baseline,
    readonly place: Place,
    private readonly volatile: readonly Volatile[],
    earlier?: Allowances,
  ) {
    this.lenders = earlier?.oldFormats.length ? earlier.lenders : this;
    const own = linesOf(baseline).flatMap((line) => (isOld(line) ? line.format : []));
    this.oldFormats = [...new Set([...own, ...(earlier?.oldFormats ?? [])])];
  }

  /** An old line judges by its own format's shapes, and in a browser by the text of its day too. */
  shape(name: string, call: Call, mayBorrow: boolean): Shaped {
    const { level, message, occurrence } = call;
    const shaped = { level, shape: this.shaperFor(LATEST).shape(wholeTextOf(call)) };
    const fits = (text: string | undefined): Kind[] =>
      this.oldFormats.flatMap((format) =>
        text === undefined ? [] : { format, level, shape: this.shaperFor(format).shape(text) },
      );
    const olds = fits(message);
    const own = [...olds, ...fits(occurrence.formerText)].find((one) => this.allowed(name, one));
    const borrows = !own && mayBorrow && olds.length && !this.holders(kindOf(shaped)).length;
    return { ...shaped, old: borrows ? olds.find((one) => this.holders(one).length) : own };
  }

  /** How many such calls a file's own entry has. */
  allowed(name: string, kind: Kind): number {
    return this.countsOf(name).get(keyOf(kind)) ?? 0;
  }

  /** The names of the entries that have a kind of message. */
  holders(kind: Kind): readonly string[] {
    if (isOld(kind) && this.lenders !== this) return this.lenders.holders(kind);
    if (!this.holdersByKey) {
      this.holdersByKey = new Map();
      for (const name of this.baseline.keys())
        for (const key of this.countsOf(name).keys())
          getOrCreate(this.holdersByKey, key, () => []).push(name);
    }
    return this.holdersByKey.get(keyOf(kind)) ?? [];
  }

  isHeldByOthers(name: string, kind: Kind): boolean {
    return this.holders(kind).some((one) => one !== name);
  }

  /** How many other entries have a message, in any format. */
  countOthers(name: string, call: Call): number {
    const holders = ([LATEST, ...this.oldFormats] as const).flatMap((format) => {
      const text = format === LATEST ? wholeTextOf(call) : call.message;
      return this.holders({ format, level: call.level, shape: this.shaperFor(format).shape(text) });
    });
    return new Set(holders.filter((one) => one !== name)).size;
  }

  /** A stored line's own kind, and those that its message may have today, as after a new `volatile`. */
  aliasesOf({ format, level, shape: stored }: Kind): Kind[] {
    const shapes = this.shaperFor(format).reshape(stored);
    return shapes.map((shape) => ({ format, level, shape }));
  }

  private countsOf(name: string): Counter {
    return getOrCreate(this.countsByName, name, () => {
      const counts = new Counter();
      for (const line of this.baseline.get(name)?.lines ?? [])
        for (const alias of this.aliasesOf(line)) counts.add(keyOf(alias), line.count);
      return counts;
    });
  }

  private shaperFor(format: Format): { shape: Shaper; reshape: Reshaper } {
    const { place, volatile } = this;
    return getOrCreate(this.shapers, format, () =>
      format === LATEST
        ? { shape: shaperOf(place.root, volatile), reshape: reshaperOf(volatile) }
        : {
            shape: oldShapes().shaperOf(format, place.root, volatile),
            reshape: oldShapes().reshaperOf(format, place.root, volatile),
          },
    );
  }
}
