import type { Call } from "../core/call/call";
import { excerpt } from "../core/support/text";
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

/** Calls that belong together: how many, from where, and one of them. */
export class Tally {
  count = 0;
  example = "";
  readonly sources = new Counter();

  add({ message, occurrence }: Call, count: number, rootDir: string): void {
    const { location } = occurrence.origin;
    const [firstLine = ""] = /\S.*/.exec(message) ?? [];
    // The copy lets go of a huge message, which a slice would keep alive.
    const example = Buffer.from(excerpt(firstLine, 300)).toString();
    if (!this.count || example < this.example) this.example = example;
    this.count += count;
    if (location) this.sources.add(placeOf(location, rootDir), count);
  }
}
