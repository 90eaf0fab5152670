export const byName = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

export const totalOf = (items: readonly { count: number }[]): number =>
  items.reduce((total, { count }) => total + count, 0);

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
