// Finds the kinds of message that differ in one word, such as "Missing locale: de" and "…: fr".

import { groupBy } from "../support/maps";
import { DIGEST } from "../shapes/shaper";
import { byName } from "../baseline/counter";

/** With fewer, one word is half of the message. */
const MIN_WORDS = 3;
/** So many words of a shape that was cut lie clear of the cut, in prose. */
const HEAD_WORDS = 20;

interface Kind {
  readonly level: string;
  /** Its shape. */
  readonly heading: string;
}

export interface Family<T> {
  /** With `*` for the word that differs. */
  readonly heading: string;
  /** Each kind, by the word that it has of its own. */
  readonly members: Map<string, T>;
}

/** In a long shape, a word of another length also moves the cut, and changes the digest. */
function wordsOf({ heading }: Kind): string[] {
  if (!DIGEST.test(heading)) return heading.split(" ");
  const [head, ...tail] = heading.replace(DIGEST, "").trimEnd().split(" … ");
  const start = head!.split(" ").slice(0, -1).slice(0, HEAD_WORDS);
  return [...start, "…", ...tail.flatMap((part) => part.split(" ").slice(1))];
}

/** One place at a time, since the headings for all of them would be the kinds times their words. */
function candidatesOf<T extends Kind>(kinds: readonly T[]): Family<T>[] {
  const alike = groupBy(kinds, (kind) => `${kind.level} ${wordsOf(kind).length}`);
  return [...alike.values()].flatMap((some) => {
    const split = some.map((kind) => ({ kind, words: wordsOf(kind) }));
    const { words: first } = split[0]!;
    return (first.length < MIN_WORDS ? [] : first).flatMap((word, at) => {
      if (split.every(({ words }) => words[at] === word)) return [];
      return [...groupBy(split, ({ words }) => words.with(at, "*").join(" "))]
        .filter(([, same]) => same.length > 1)
        .map(([heading, same]) => ({
          heading,
          members: new Map(same.map(({ kind, words }) => [words[at]!, kind])),
        }));
    });
  });
}

/** The families of two or more. A kind that fits several goes to the largest. */
export function familiesOf<T extends Kind>(kinds: readonly T[]): Family<T>[] {
  const left = new Set(kinds);
  return candidatesOf(kinds)
    .sort((a, b) => b.members.size - a.members.size || byName(a.heading, b.heading))
    .flatMap(({ heading, members }) => {
      const free = [...members].filter(([, kind]) => left.has(kind));
      if (free.length < 2) return [];
      for (const [, kind] of free) left.delete(kind);
      return { heading, members: new Map(free) };
    });
}
