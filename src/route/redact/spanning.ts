// A pattern may span a value that does not print as what it stands for. /dsn: \S+/ and
// /dsn: '[^']*'/ mean a URL's text, where Node prints `URL {`, and a getter prints as `[Getter]`.
// So the whole call is also written as one row, with such values spelt out.

import { isObject } from "../../support/kinds";
import { getOrCreate } from "../../support/maps";
import { stretchesOf } from "../../support/placeholders";
import { type Entry, spellingOf } from "./contents";
import { bracketsOf } from "./entry-items";
import { type Item, Row } from "./neighbours";
import type { Search, Span } from "./search";

interface Cell extends Item {
  /** What to replace if a match touches it. For a key, that is the object that it is in. */
  readonly entry?: Entry;
  /** Where it starts in its entry's value, if it is a part of a format string. */
  readonly offset?: number;
  /** Whether a search of the printed call would not see it as it is here. */
  readonly veiled?: boolean;
}

export interface Reach {
  /** An object's entries, if it is to be written out at this depth. */
  entriesOf(object: object, depth: number): readonly Entry[];
  /** Whether no value can be counted on to be printed as it is. */
  readonly allVeiled: boolean;
}

/** The entries that such matches touch, each with the parts of its text that they cover. */
export function spannedEntries(
  args: readonly Entry[],
  search: Search,
  reach: Reach,
): Map<Entry, Span[]> {
  const spanned = new Map<Entry, Span[]>();
  const row = new Row<Cell>(
    search,
    (touched) => {
      // A match that starts in a key and ends there has met the mark of its value.
      const hits = [...touched].filter(
        ([{ entry, isKey }, [from]]) => entry && (!isKey || from < 0),
      );
      if (!hits.some(([{ veiled }]) => veiled)) return;
      for (const [{ entry, text, offset = 0 }, [from, to]] of hits) {
        const span: Span = [offset + Math.max(from, 0), offset + Math.min(to, text.length)];
        getOrCreate(spanned, entry!, () => []).push(span);
      }
    },
    ({ veiled }) => veiled === true,
  );
  const spellings = new Map<object, string | undefined>();
  const written = new Set<object>();
  let gap = "";

  function add(cell: Omit<Cell, "gap">): void {
    row.add({ ...cell, gap });
    gap = "";
  }

  function addText(text: string, entry?: Entry, offset?: number): void {
    add({ text, quoted: false, entry, offset, matched: search(text).length > 0 });
  }

  function write(entry: Entry, depth: number, quoted: boolean, veiled: boolean): void {
    const { value } = entry;
    if (!isObject(value)) {
      if (depth === 1 && !quoted) return addText(String(value), entry);
      return add({
        text: String(value),
        quoted: quoted && typeof value === "string",
        entry,
        veiled,
      });
    }
    const text = getOrCreate(spellings, value, () => spellingOf(value, reach.allVeiled));
    if (text !== undefined)
      return add({ text, quoted, entry, veiled: true, matched: search(text).length > 0 });
    const [open, close] = bracketsOf(value);
    const entries = written.has(value) ? [] : reach.entriesOf(value, depth);
    if (entries.length) written.add(value);
    gap += open;
    entries
      .filter(
        ({ kind, enumerable }) =>
          kind !== "hook" && kind !== "view" && (enumerable !== false || reach.allVeiled),
      )
      .forEach((inner, index) => {
        const { kind, key, derived = false } = inner;
        if (index) gap += ",";
        if (typeof key === "string" || typeof key === "symbol") {
          add({ text: String(key), quoted: true, isKey: true, entry, veiled });
          gap = kind === "item" ? ">" : ":";
        }
        write(inner, depth + 1, true, veiled || derived || kind === "getter");
      });
    gap += close;
  }

  const [first] = args;
  let next = 0;
  if (typeof first?.value === "string") {
    next++;
    for (const { text, start, placeholder } of stretchesOf(first.value, args.length - 1)) {
      addText(text, first, start);
      if (placeholder) write(args[next++]!, 1, /[oOj]/.test(placeholder), reach.allVeiled);
    }
  }
  for (; next < args.length; next++) {
    if (next) addText(" ");
    write(args[next]!, 1, false, reach.allVeiled);
  }
  row.end(gap);
  return spanned;
}
