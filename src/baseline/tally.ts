import type { Call } from "../core/call/call";
import type { Origin } from "../core/call/origin";
import { excerpt, firstLine } from "../support/text";
import { placeOf } from "../failure/call-list";

export const byName = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

/** Counts by name. */
export class Counter extends Map<string, number> {
  add(name: string, count: number): void {
    this.set(name, (this.get(name) ?? 0) + count);
  }

  get total(): number {
    return [...this.values()].reduce((sum, count) => sum + count, 0);
  }

  /** Highest first, and by name among equals, so that the order of the files does not matter. */
  get ranked(): [string, number][] {
    return [...this].sort(([a, m], [b, n]) => n - m || byName(a, b));
  }
}

/** The test file that calls came from. `name` is its key in a baseline. */
export interface TestFile {
  readonly rootDir: string;
  readonly name: string;
}

/** A call's place in the project or, where it has none, its package and its test file. */
function whereLogged(origin: Origin, { rootDir, name }: TestFile): string {
  if (origin.location) return placeOf(origin.location, rootDir);
  const file = origin.caller?.file ?? "";
  const owner = /.*\/node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(file)?.[1] ?? file;
  return excerpt(owner ? `${owner} in ${name}` : name, 300, 1);
}

export function exampleOf(message: string): string {
  // Joining makes a copy, which lets go of a huge message that a slice would keep alive.
  return [...excerpt(firstLine(message), 300)].join("");
}

/** An origin keeps its stack's objects alive, so no more than this many wait to be mapped. */
const MAX_UNMAPPED = 100;

/** Calls that belong together: how many, from where, and one of them. */
export class Tally {
  count = 0;
  example = "";
  private readonly places = new Counter();
  private readonly unmapped: { origin: Origin; count: number; source: TestFile }[] = [];

  /** Source-mapping waits for this, since most tallies are never shown. */
  get sources(): Counter {
    this.mapPlaces();
    return this.places;
  }

  add({ message, occurrence: { origin } }: Call, count: number, source: TestFile): void {
    const example = exampleOf(message);
    if (!this.count || example < this.example) this.example = example;
    this.count += count;
    origin.capture();
    if (this.unmapped.push({ origin, count, source }) === MAX_UNMAPPED) this.mapPlaces();
  }

  private mapPlaces(): void {
    for (const { origin, count, source } of this.unmapped.splice(0))
      this.places.add(whereLogged(origin, source), count);
  }
}
