import type { Entry } from "./contents";
import { MARK, type Search } from "./search";

/** The strings on the line are shortened to about this many characters in all. */
const LONGEST_LINE = 500_000;

interface Notation {
  readonly gap: string;
  text(value: string): string;
  label(entry: Entry, key: string): string;
}

/** As a console prints an object, and as JSON has it. */
const NOTATIONS: readonly Notation[] = [
  {
    gap: ", ",
    text: (value) => `'${value}'`,
    label: ({ kind }, key) =>
      kind === "entry" ? `'${key}' => ` : /^[\w$]+$/.test(key) ? `${key}: ` : `'${key}': `,
  },
  {
    gap: ",",
    text: (value) => JSON.stringify(value),
    label: (_, key) => `${JSON.stringify(key)}:`,
  },
];

function valueText(value: unknown, notation: Notation, room: number): string {
  if (typeof value === "string") return notation.text(value.slice(0, room));
  if (Object(value) !== value) return String(value);
  return Array.isArray(value) ? "[ … ]" : "{ … }";
}

/**
 * A pattern such as /password: '[^']*'/ matches no key and no value, but the two as they print. This
 * writes an object's entries on one line, and redacts each value that such a match touches.
 */
export function redactAcrossEntries(
  entries: readonly Entry[],
  isList: boolean,
  search: Search,
): boolean {
  const shown = entries.filter(({ kind }) => kind !== "hook");
  const room = Math.ceil(LONGEST_LINE / shown.length);
  const touched = new Set<Entry>();
  for (const notation of NOTATIONS) {
    let line = "";
    const places = shown.map((entry) => {
      const { kind, key, value } = entry;
      const named = typeof key === "string" && (kind === "entry" || !isList);
      line += named ? notation.label(entry, key.slice(0, room)) : "";
      const start = line.length;
      line += valueText(value, notation, room);
      const end = line.length;
      line += notation.gap;
      // A match inside a string's quotes is redacted within that string.
      const margin = typeof value === "string" ? 1 : 0;
      return { entry, start, end, inner: [start + margin, end - margin] as const };
    });
    let first = 0;
    for (const [from, to] of search.spans(line)) {
      while (first < places.length && places[first]!.end <= from) first++;
      for (let index = first; index < places.length && places[index]!.start < to; index++) {
        const { entry, inner } = places[index]!;
        const overlaps = to > inner[0] && from < inner[1];
        if (overlaps && (from < inner[0] || to > inner[1]) && entry.value !== MARK)
          touched.add(entry);
      }
    }
  }
  for (const entry of touched) entry.value = MARK;
  return touched.size > 0;
}
