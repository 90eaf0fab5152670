import { standIn } from "../../core/call/format";
import { getOrCreate } from "../../core/support/maps";
import { contentsOf, emptyLike, type Entry, put } from "./contents";
import { touchedTogether } from "./neighbours";
import { MARK, replaceSpans, type Search } from "./search";
import { secretsIn } from "./written";

/** Stands for what lies past a limit. It has no number in it, which a pattern might match. */
const CUT = "[CUT]";
// docs/route.md states these.
const MAX_DEPTH = 1_000;
const MAX_ENTRIES = 100_000;
const MAX_VALUES = 300_000;
/** A class's getters may make new objects without end. */
const MAX_DERIVED = 3;
const MAX_KNOWN = 100;

interface Visit {
  readonly depth: number;
  readonly derived: number;
  readonly parents: object[];
  readonly entries: Entry[];
}

const isObject = (value: unknown): value is object => Object(value) === value;

/**
 * Searches values, nearest first, for a destination whose output cannot be seen. An object is
 * copied only if it leads to a match, or to something past a limit.
 */
export class Walk {
  /** The values that held a match, each with whether all of it is the secret. */
  readonly known = new Map<string, boolean>();
  private readonly visits = new Map<object, Visit>();
  private readonly changed = new Set<object>();
  private readonly texts = new Map<string, string>();
  private readonly tops: unknown[];
  private room: number;

  /** A `glance` runs no getter or hook and stops early, so it serves only to fill `known`. */
  constructor(
    private readonly search: Search,
    values: readonly unknown[],
    private readonly glance = false,
  ) {
    this.room = glance ? 2_000 : MAX_VALUES;
    this.tops = values.map((value) => this.take(value));
    // The map grows as it is read, so no depth can overflow the stack.
    for (const [object, visit] of this.visits) this.lookInside(object, visit);
  }

  redacted(): unknown[] {
    const copies = new Map<unknown, unknown>();
    for (const object of this.changed) {
      const { parents, entries } = this.visits.get(object)!;
      for (const parent of parents) this.changed.add(parent);
      // What cannot be copied becomes its own text if that shows the mark, as a browser's URL does.
      const text = entries.find(({ key }) => key === "toString")?.value;
      const isBytes = ArrayBuffer.isView(object);
      copies.set(
        object,
        emptyLike(object) ?? (!isBytes && String(text).includes(MARK) ? text : MARK),
      );
    }
    const final = (value: unknown): unknown => copies.get(value) ?? value;
    for (const [object, copy] of copies) {
      if (!isObject(copy)) continue;
      this.visits
        .get(object as object)!
        .entries.forEach((entry, index) =>
          put(copy, { ...entry, key: final(entry.key), value: final(entry.value) }, index),
        );
    }
    return this.tops.map(final);
  }

  /** Returns the value as it is to be delivered. An object waits its turn. */
  private take(value: unknown, parent?: object, isDerived = false): unknown {
    if (isObject(value)) {
      const { depth = 0, derived = 0 } = (parent && this.visits.get(parent)) ?? {};
      if (!this.visits.has(value) && depth >= MAX_DEPTH) return CUT;
      const { parents } = getOrCreate(this.visits, value, () => ({
        depth: depth + 1,
        derived: derived + Number(isDerived),
        parents: [],
        entries: [],
      }));
      if (parent) parents.push(parent);
      return value;
    }
    if (!/^(string|number|bigint|symbol)$/.test(typeof value)) return value;
    const text = typeof value === "symbol" ? (value.description ?? "") : `${value as string}`;
    const clean = getOrCreate(this.texts, text, () =>
      replaceSpans(text, secretsIn(text, this.search)),
    );
    if (clean === text) return value;
    this.note(text, false);
    return typeof value === "symbol" ? Symbol(clean) : clean;
  }

  private note(text: string, whole: boolean): void {
    if (this.known.size < MAX_KNOWN) this.known.set(text, whole || this.known.get(text) === true);
  }

  private lookInside(object: object, { entries, derived }: Visit): void {
    let cut = false;
    try {
      const runs = this.glance ? "none" : derived < MAX_DERIVED ? "all" : "own";
      for (const entry of contentsOf(object, runs)) {
        if ((cut = entries.length >= MAX_ENTRIES || --this.room < 0)) break;
        entries.push(entry);
      }
    } catch {
      // A Proxy may refuse to be listed, and still print.
      entries.push({ kind: "view", value: standIn([object]) });
    }
    const items = entries.flatMap((entry, index) => {
      const { kind, key, value } = entry;
      if (typeof key !== "number" || kind === "item")
        entry.key = kind === "hook" ? key : this.take(key, object);
      entry.value = this.take(value, object, entry.derived);
      const matched = !Object.is(entry.value, value);
      if (matched || entry.varies || !Object.is(entry.key, key)) this.changed.add(object);
      if (kind === "hook" || kind === "view") return [];
      const text = isObject(value) ? "…" : String(value);
      const inner = { text, quoted: typeof value === "string", matched, entry };
      const gap = index ? "," : Array.isArray(object) ? "[" : "{";
      const label = typeof key === "string" ? [{ gap, text: key, quoted: true, isKey: true }] : [];
      const before = label.length ? (kind === "item" ? ">" : ":") : gap;
      if (!isObject(value)) return [...label, { ...inner, gap: before }];
      const [open, close] = isList(value) ? "[]" : "{}";
      return [...label, { ...inner, gap: before + open }, { gap: close!, text: "", quoted: false }];
    });
    for (const item of items.length ? touchedTogether(items, this.search) : []) {
      if (!("entry" in item)) continue;
      if (item.text !== "…") this.note(item.text, true);
      item.entry.value = MARK;
      this.changed.add(object);
    }
    if (!cut) return;
    const { kind, key } = entries.at(-1) ?? {};
    const next = typeof key === "number" ? key + 1 : CUT;
    entries.push({
      kind: kind === "item" ? kind : "property",
      key: next,
      value: CUT,
      enumerable: true,
    });
    this.changed.add(object);
  }
}

function isList(value: object): boolean {
  try {
    return Array.isArray(value);
  } catch {
    return false;
  }
}
