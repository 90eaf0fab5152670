// How one test file's entry differs between two baselines.

import { groupBy } from "../support/maps";
import { type Entry, keyOf, type Kind } from "../baseline/lines";

/** A line whose count has changed. One that is absent has 0. */
export interface Difference {
  readonly kind: Kind;
  readonly before: number;
  readonly after: number;
}

export function differencesOf(before: Entry | undefined, after: Entry | undefined): Difference[] {
  const all = new Map<string, Difference>();
  for (const kind of before?.lines ?? []) {
    all.set(keyOf(kind), { kind, before: kind.count, after: 0 });
  }
  for (const kind of after?.lines ?? []) {
    all.set(keyOf(kind), { kind, before: all.get(keyOf(kind))?.before ?? 0, after: kind.count });
  }
  return [...all.values()].filter((one) => one.before !== one.after);
}

/**
 * For each level that has any: the lines that fell, with those of a later format that rose. The file
 * does not say which became which.
 */
export function conversionsIn(differences: readonly Difference[]): Difference[][] {
  return [...groupBy(differences, ({ kind }) => kind.level).values()]
    .map((some) => {
      const fell = some.filter(({ before, after }) => after < before);
      const rose = some.filter(({ before, after }) => after > before);
      const [lost, gained] = [formatsOf(fell), formatsOf(rose)];
      return [
        ...fell.filter(({ kind }) => gained.some((format) => format > kind.format)),
        ...rose.filter(({ kind }) => lost.some((format) => format < kind.format)),
      ];
    })
    .filter(({ length }) => length);
}

const formatsOf = (some: readonly Difference[]): number[] => [
  ...new Set(some.map(({ kind }) => kind.format)),
];
