import { getOrCreate } from "../../core/support/maps";
import type { Search } from "./search";

/** A key or a value, in a row of them. */
export interface Item {
  /** The punctuation between it and the item before. */
  readonly gap: string;
  readonly text: string;
  readonly quoted: boolean;
  readonly isKey?: boolean;
  /** Whether it holds a match when it is taken alone. */
  readonly matched?: boolean;
}

/** The strings of a row are shortened to about this many characters in all. */
const LONGEST_ROW = 1_000_000;
/** A longer gap is other text, not punctuation. */
const LONGEST_GAP = 1_000;
const SPACED: Record<string, string> = { "{": "{ ", "[": "[ ", "}": " }", "]": " ]", ">": " => " };

interface Notation {
  gap(gap: string): string;
  text(item: Item, text: string): string;
}

const punctuation = (gap: string): string => gap.replace(/[^{}[\],:>]+/g, "") || " ";
const asJson: Notation["text"] = ({ quoted, isKey }, text) =>
  quoted || isKey ? JSON.stringify(text) : text;

/** As a console prints an object, as compact JSON has it, and as JSON with spaces does. */
const NOTATIONS: readonly Notation[] = [
  {
    gap: (gap) => punctuation(gap).replace(/\S/g, (sign) => SPACED[sign] ?? `${sign} `),
    text: ({ quoted, isKey }, text) => ((isKey ? /\W/.test(text) : quoted) ? `'${text}'` : text),
  },
  { gap: (gap) => punctuation(gap).replace(">", ":"), text: asJson },
  { gap: (gap) => (/[^\s{}[\],:]/.test(gap) ? " " : gap), text: asJson },
];

/**
 * A pattern such as /password: '[^']*'/ matches no key and no value, but the two as they are
 * written. Returns the values that such a match touches, or its keys if it touches no value.
 */
export function touchedTogether<T extends Item>(items: readonly T[], search: Search): Set<T> {
  const room = Math.ceil(LONGEST_ROW / items.length);
  const touched = new Set<T>();
  const look = (notation: Notation, hideMatched: boolean): void => {
    const gaps = new Map<string, string>();
    let row = "";
    const places = items.map((item) => {
      const text = hideMatched && item.matched && !item.isKey ? "x" : item.text.slice(0, room);
      const gap = getOrCreate(gaps, item.gap, () => notation.gap(item.gap.slice(0, LONGEST_GAP)));
      const written = notation.text(item, text);
      const margin = written === text ? 0 : 1;
      row += gap + written;
      return { item, start: row.length - written.length + margin, end: row.length - margin };
    });
    let first = 0;
    let ranOn = false;
    for (const [from, to] of search(row)) {
      while (places[first] && places[first]!.end <= from) first++;
      let last = first;
      while (places[last] && places[last]!.start < to) last++;
      const head = places[first];
      if (!head || (from >= head.start && to <= head.end)) continue;
      // A pattern such as /token=\S+/ has run on past the end of its string, and over what follows.
      if (from >= head.start && head.item.matched && !head.item.isKey) ranOn = true;
      else {
        const all = places.slice(first, last).map(({ item }) => item);
        const values = all.filter(({ isKey }) => !isKey);
        for (const item of values.length ? values : all) touched.add(item);
      }
    }
    if (ranOn && !hideMatched) look(notation, true);
  };
  const isSpaced = items.some(({ gap }) => /\s/.test(gap));
  for (const notation of NOTATIONS.slice(0, isSpaced ? 3 : 2)) look(notation, false);
  return touched;
}
