import { getOrCreate } from "../../support/maps";
import type { Search, Span } from "./search";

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
/** A long row is searched in batches that overlap, so that it needs little memory. */
const BATCH = 2_000;
const OVERLAP = 100;
const SPACED: Record<string, string> = { "{": "{ ", "[": "[ ", "}": " }", "]": " ]", ">": " => " };

interface Notation {
  gap(gap: string): string;
  /** `after` is the gap that follows the item. */
  text(item: Item, text: string, after: string): string;
}

/** An item, and where its text stands in the row, without its quotes. */
interface Place<T> {
  readonly item: T;
  readonly start: number;
  readonly end: number;
}

const punctuation = (gap: string): string => gap && (gap.replace(/[^{}[\],:>]+/g, "") || " ");
const depthGained = (gap: string): number => gap.split(/[[{]/).length - gap.split(/[\]}]/).length;
const asJson: Notation["text"] = ({ quoted, isKey }, text) =>
  quoted || isKey ? JSON.stringify(text) : text;

const CONSOLE: Notation = {
  gap: (gap) => punctuation(gap).replace(/\S/g, (sign) => SPACED[sign] ?? `${sign} `),
  text: ({ quoted, isKey }, text, after) =>
    (isKey && !after.includes(">") ? /\W/.test(text) : quoted) ? `'${text}'` : text,
};
const COMPACT_JSON: Notation = { gap: (gap) => punctuation(gap).replace(">", ":"), text: asJson };
const SPACED_JSON: Notation = {
  gap: (gap) => (/[^\s{}[\],:]/.test(gap) ? " " : gap),
  text: asJson,
};

function write<T extends Item>(
  items: readonly T[],
  notation: Notation,
  hideMatched: boolean,
): [row: string, places: Place<T>[]] {
  const room = Math.ceil(LONGEST_ROW / items.length);
  const gaps = new Map<string, string>();
  let row = "";
  const places = items.map((item, index) => {
    const text = hideMatched && item.matched && !item.isKey ? "x" : item.text.slice(0, room);
    const gap = getOrCreate(gaps, item.gap, () => notation.gap(item.gap.slice(0, LONGEST_GAP)));
    const written = notation.text(item, text, items[index + 1]?.gap ?? "");
    const margin = written === text ? 0 : 1;
    row += gap + written;
    return { item, start: row.length - written.length + margin, end: row.length - margin };
  });
  return [row, places];
}

/** The places from `first` on that a match ending at `to` covers. An opening bracket stands for all within. */
function covered<T extends Item>(
  row: string,
  places: Place<T>[],
  first: number,
  to: number,
): Place<T>[] {
  let last = first;
  while (places[last] && places[last]!.start < to) last++;
  const before = last > first ? places[last - 1]! : undefined;
  if (before?.item.isKey && /[[{]/.test(row.slice(before.end, to))) {
    for (let depth = 0; places[last] && (depth += depthGained(places[last]!.item.gap)) > 0;) last++;
  }
  return places.slice(first, last);
}

/** Its values and the keys of the objects that it enters, or its keys if it has no value. */
function secretAmong<T extends Item>(places: Place<T>[]): Place<T>[] {
  if (places.every(({ item }) => item.isKey)) return places;
  let depth = 0;
  return places.filter(({ item }, index) => {
    if (index) depth += depthGained(item.gap);
    return !item.isKey || depth > 0;
  });
}

/** What follows the first of them, until the object that it is in ends. */
function restOfObject<T extends Item>([, ...rest]: Place<T>[]): Place<T>[] {
  let depth = 0;
  const end = rest.findIndex(({ item }) => {
    const closed = item.gap.split(/[[{]/, 1)[0]!;
    const isOut = depth + depthGained(closed) < 0;
    depth += depthGained(item.gap);
    return isOut;
  });
  return end < 0 ? rest : rest.slice(0, end);
}

/**
 * Whether a match has nothing to spare in its string, as that of `Authorization.*` has in
 * `["Authorization", "Basic x"]`. Then the secret is in what follows.
 */
const endsAsLabel = (match: string, search: Search): boolean =>
  !search(match.slice(0, -1), true).some(([from]) => from === 0);

/** Whether a pattern would have begun earlier whatever stood there, as /\S+@\S+/ would. */
function isOpenAtStart(match: string, search: Search): boolean {
  return search(`~${match}`, true).some(([from, to]) => from === 0 && to > match.length);
}

/**
 * A pattern such as /password: '[^']*'/ matches no key and no value, but the two as they are
 * written. Returns what such matches take, each with the match's place, counted from its own start.
 */
export function touchedTogether<T extends Item>(items: readonly T[], search: Search): Map<T, Span> {
  const touched = new Map<T, Span>();
  const look = (notation: Notation, hideMatched: boolean): void => {
    const [row, places] = write(items, notation, hideMatched);
    const isMatched = ({ item }: Place<T>): boolean =>
      !hideMatched && !item.isKey && item.matched === true;
    const own = new Map<Place<T>, Set<number>>();
    const ownMatchesOf = (place: Place<T>): Set<number> =>
      getOrCreate(
        own,
        place,
        () => new Set(search(row.slice(place.start, place.end), true).map(([from]) => from)),
      );
    let first = 0;
    let ranOn = false;
    for (const [from, to] of search(row, true)) {
      while (places[first] && places[first]!.end <= from) first++;
      const head = places[first];
      if (!head) continue;
      const startsWithin = from >= head.start;
      // Such a match is the item's own, unless it looks behind or ahead of the item.
      if (startsWithin && to <= head.end && ownMatchesOf(head).has(from - head.start)) continue;
      // A pattern such as /token=\S+/ has run on past the end of its string, and over what follows.
      const runsOn = startsWithin && to > head.end && head.item.matched && !head.item.isKey;
      ranOn ||= runsOn === true;
      if (runsOn && !endsAsLabel(row.slice(from, head.end), search)) continue;
      const all = covered(row, places, first, to);
      let taken = secretAmong(runsOn ? restOfObject(all) : all);
      // JSON has no spaces to stop an open pattern, which would take a whole line for one address.
      const match = row.slice(from, to);
      const mayBeStray = notation !== CONSOLE || all.every(({ item }) => item.isKey);
      if (mayBeStray && isOpenAtStart(match, search)) {
        ranOn ||= all.some(isMatched);
        if (all.some(isMatched) || isOpenAtStart(match.replace(/["'{}[\],:]/g, "~"), search))
          taken = all.filter((_, index) => {
            const key = all[index - 1]?.item;
            return key?.isKey && search(key.text).length > 0;
          });
      }
      for (const { item, start } of taken) {
        const [before = Infinity, after = 0] = touched.get(item) ?? [];
        touched.set(item, [Math.min(before, from - start), Math.max(after, to - start)]);
      }
    }
    if (ranOn && !hideMatched) look(notation, true);
  };
  look(CONSOLE, false);
  look(COMPACT_JSON, false);
  if (items.some(({ gap }) => /\s/.test(gap))) look(SPACED_JSON, false);
  return touched;
}

/** Takes items one by one, and tells `onTouched` of each batch that has one that `matters`. */
export class Row<T extends Item> {
  private items: T[] = [];

  constructor(
    private readonly search: Search,
    private readonly onTouched: (touched: Map<T, Span>) => unknown,
    private readonly matters: (item: T) => boolean = () => true,
  ) {}

  add(item: T): void {
    if (this.items.push(item) >= BATCH) this.end("");
  }

  /** `gap` is what follows the last item. */
  end(gap: string): void {
    const { items } = this;
    this.items = items.slice(-OVERLAP);
    if (!items.some(this.matters)) return;
    this.onTouched(touchedTogether([...items, { gap, text: "", quoted: false } as T], this.search));
  }
}
