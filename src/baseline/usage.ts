// The verdict: which line each call of a test file uses, and whether that line allows it.

import { getOrCreate } from "../support/maps";
import { type Allowances, kindOf, type Shaped } from "./allowances";
import { isOld, keyOf, type Kind } from "./lines";

/** `"borrowed"` is more than the file's entry allows, but known from another's. */
export type Verdict = "within" | "borrowed" | "over";

/** So many calls of one shape. */
export interface Counts extends Shaped {
  readonly count: number;
  readonly atImport: number;
}

interface Circumstances {
  readonly name: string;
  /** The option: whether a known message is held to its number. */
  readonly counts: boolean;
  /** Whether each of several workers may have run a part of the file. */
  readonly split: boolean;
  /** Where files share their modules: whether this one was the first to log the kind with this key. */
  readonly isFirst: ((key: string) => boolean) | undefined;
}

/** A number of calls, and how many of them came at import. */
class Calls {
  atImport = 0;
  inTests = 0;

  get count(): number {
    return this.atImport + this.inTests;
  }
}

/** The calls that use one line, or would if the entry had it. */
export class LineUse extends Calls {
  /** For an old line: its calls by their shapes in the latest format. */
  readonly parts: Map<string, Calls> | undefined;

  constructor(
    readonly kind: Kind,
    readonly allowed: number,
  ) {
    super();
    this.parts = isOld(kind) ? new Map() : undefined;
  }

  /** The kinds that its calls have in the latest format, each with its count. */
  get latest(): (Kind & { count: number })[] {
    const parts = this.parts ?? new Map([[this.kind.shape, this]]);
    return [...parts].map(([shape, { count }]) => ({ ...kindOf({ ...this.kind, shape }), count }));
  }
}

/** How much of its entry one run of a test file has used. */
export class Usage {
  readonly lines = new Map<string, LineUse>();

  constructor(
    private readonly allowances: Allowances,
    private readonly file: Circumstances,
  ) {}

  /**
   * The line that the next such call uses. After a merge, an entry may have both an old line and the
   * new one that it became: the old one is then used up first.
   */
  lineFor(shaped: Shaped): LineUse {
    const latest = kindOf(shaped);
    if (!shaped.old) return this.useOf(latest);
    const old = this.useOf(shaped.old);
    if (this.hasRoom(old) || !this.allowances.allowed(this.file.name, latest)) return old;
    return this.hasRoom(this.useOf(latest)) || !old.allowed ? this.useOf(latest) : old;
  }

  /** A negative count takes calls back. */
  add(line: LineUse, shape: string, count: number, atImport = false): void {
    const part = line.parts && getOrCreate(line.parts, shape, () => new Calls());
    for (const calls of part ? [line, part] : [line]) {
      if (!atImport) calls.inTests += count;
      // How often a file's setup runs depends on the number of workers, so its calls count as one.
      else calls.atImport = this.file.split ? 1 : calls.atImport + count;
    }
  }

  /** Adds calls that were counted elsewhere. */
  addAll(noise: readonly Counts[]): void {
    // Those that have an old line come last, since they have a choice.
    for (const one of noise.toSorted((a, b) => Number(Boolean(a.old)) - Number(Boolean(b.old))))
      for (let call = 0; call < one.count; call++)
        this.add(this.lineFor(one), one.shape, 1, call < one.atImport);
  }

  /** Noise at import is a module's, so any entry makes it known. It uses up the file's own first. */
  judge(line: LineUse, count = line.count): Verdict {
    const { counts, split, isFirst } = this.file;
    const { kind, allowed, atImport } = line;
    if (count <= allowed || (allowed && (count === atImport || !counts))) return "within";
    // The calls that another test file makes instead, when the files run in another order.
    const movable = isFirst || split ? atImport || Number(isFirst?.(keyOf(kind)) ?? false) : 0;
    // Without counts, a first call makes the others known.
    const borrows = count === atImport || count <= allowed + movable || (movable > 0 && !counts);
    return borrows && this.isLent(line) ? "borrowed" : "over";
  }

  /** A lender may have converted its line already. */
  private isLent(line: LineUse): boolean {
    const isHeld = (kind: Kind): boolean => this.allowances.isHeldByOthers(this.file.name, kind);
    return isHeld(line.kind) || (isOld(line.kind) && line.latest.every(isHeld));
  }

  private hasRoom({ count, allowed }: LineUse): boolean {
    return this.file.counts ? count < allowed : allowed > 0;
  }

  private useOf(kind: Kind): LineUse {
    const create = (): LineUse => new LineUse(kind, this.allowances.allowed(this.file.name, kind));
    return getOrCreate(this.lines, keyOf(kind), create);
  }
}
