// How one test file's entry differs between two baselines.

import { groupBy } from "../support/maps";
import { totalOf } from "../baseline/counter";
import { type Entry, keyOf, type Kind } from "../baseline/lines";

/** A line whose count has changed. One that is absent has 0. */
export interface Difference {
  readonly kind: Kind;
  readonly before: number;
  readonly after: number;
}

export function differencesOf(before: Entry | undefined, after: Entry | undefined): Difference[] {
  const earlier = groupBy(before?.lines ?? [], keyOf);
  const later = groupBy(after?.lines ?? [], keyOf);
  return [...new Map([...earlier, ...later])]
    .map(([key, [kind]]) => ({
      kind: kind!,
      before: totalOf(earlier.get(key) ?? []),
      after: totalOf(later.get(key) ?? []),
    }))
    .filter((one) => one.before !== one.after);
}

/**
 * For each level that has any: the lines that have gone, with those of a later format that rose. The file
 * does not say which became which.
 */
export function conversionsIn(differences: readonly Difference[]): Difference[][] {
  return [...groupBy(differences, ({ kind }) => kind.level).values()]
    .map((some) => {
      const gone = some.filter(({ after }) => !after);
      const rose = some.filter(({ before, after }) => after > before);
      const [lost, gained] = [formatsOf(gone), formatsOf(rose)];
      return [
        ...gone.filter(({ kind }) => gained.some((format) => format > kind.format)),
        ...rose.filter(({ kind }) => lost.some((format) => format < kind.format)),
      ];
    })
    .filter(({ length }) => length);
}

const formatsOf = (some: readonly Difference[]): number[] => [
  ...new Set(some.map(({ kind }) => kind.format)),
];
