import { standIn } from "../../core/call/format";
import { getOrCreate } from "../../core/support/maps";
import { withoutColours } from "../../core/support/text";
import { contentsOf, emptyLike, type Entry, put } from "./contents";
import { emptyForLogger, inheritFrom } from "./inherit";
import { type Item, touchedTogether } from "./neighbours";
import { MARK, replaceSpans, type Search, type Span } from "./search";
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

/**
 * - `unseen`: the reader's output cannot be seen, so what cannot be searched or copied is replaced.
 * - `logger`: the finished line is searched too, so such things are left, and so are keys, by which
 *   a logger picks its serializers and what to leave out.
 * - `glance`: runs no getter or hook and stops early, so it serves only to fill `known`.
 */
export type Purpose = "unseen" | "logger" | "glance";

interface Visit {
  readonly depth: number;
  readonly derived: number;
  readonly parents: object[];
  readonly entries: Entry[];
  cut?: boolean;
}

const isObject = (value: unknown): value is object => Object(value) === value;

function bracketsOf(value: object): [open: string, close: string] {
  try {
    return Array.isArray(value) ? ["[", "]"] : ["{", "}"];
  } catch {
    // A revoked Proxy.
    return ["{", "}"];
  }
}

/** An entry as it is written in its object, after `gap`. */
function itemsOf(entry: Entry, gap: string, matched: boolean): (Item & { entry?: Entry })[] {
  const { kind, key, value } = entry;
  const label = typeof key === "string" ? [{ gap, text: key, quoted: true, isKey: true }] : [];
  if (label.length) gap = kind === "item" ? ">" : ":";
  const quoted = typeof value === "string";
  if (!isObject(value)) return [...label, { gap, text: String(value), quoted, matched, entry }];
  const [open, close] = bracketsOf(value);
  return [
    ...label,
    { gap: gap + open, text: "…", quoted, entry },
    { gap: close, text: "", quoted },
  ];
}

/** Searches values, nearest first. An object is copied only if it leads to something that changes. */
export class Walk {
  /** The values that held a match, for a search of the text that they go into. */
  readonly known = new Map<string, Span[]>();
  private readonly visits = new Map<object, Visit>();
  private readonly changed = new Set<object>();
  private readonly texts = new Map<string, string>();
  private readonly tops: unknown[];
  private room: number;

  constructor(
    private readonly search: Search,
    values: readonly unknown[],
    private readonly purpose: Purpose,
  ) {
    this.room = purpose === "glance" ? 2_000 : MAX_VALUES;
    this.tops = values.map((value) => this.take(value));
    // The map grows as it is read, so no depth can overflow the stack.
    for (const [object, visit] of this.visits) this.lookInside(object, visit);
  }

  redacted(): unknown[] {
    const copies = new Map<unknown, unknown>();
    for (const object of this.changed) {
      const replacement = this.replacementFor(object);
      if (replacement === object) continue;
      copies.set(object, replacement);
      for (const parent of this.visits.get(object)!.parents) this.changed.add(parent);
    }
    const final = (value: unknown): unknown => copies.get(value) ?? value;
    const redact = (value: unknown): unknown =>
      new Walk(this.search, [value], this.purpose).redacted()[0];
    for (const [object, { entries }] of this.visits) {
      const copy = copies.get(object);
      if (!isObject(copy)) continue;
      const forLogger = this.purpose === "logger";
      entries.forEach((entry, index) => {
        const isInherited = entry.kind !== "item" && !Object.hasOwn(object, entry.key as string);
        if (forLogger && isInherited && (entry.kind === "hook" || entry.value !== MARK)) return;
        put(copy, { ...entry, key: final(entry.key), value: final(entry.value) }, index);
      });
      if (forLogger) inheritFrom(object, copy, redact);
    }
    return this.tops.map(final);
  }

  private replacementFor(object: object): unknown {
    const { entries, cut } = this.visits.get(object)!;
    if (ArrayBuffer.isView(object) && !cut) return MARK;
    if (this.purpose === "logger") return cut ? object : (emptyForLogger(object) ?? object);
    // What cannot be copied becomes its own text if that shows the mark, as a browser's URL does.
    const text = entries.find(({ key }) => key === "toString")?.value;
    return emptyLike(object) ?? (String(text).includes(MARK) ? text : MARK);
  }

  /** Returns the value as it is to be delivered. An object waits its turn. */
  private take(value: unknown, parent?: object, isDerived = false): unknown {
    if (isObject(value)) {
      const { depth = 0, derived = 0 } = (parent && this.visits.get(parent)) ?? {};
      if (!this.visits.has(value) && depth >= MAX_DEPTH)
        return this.purpose === "logger" ? value : CUT;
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
    const clean = getOrCreate(this.texts, text, () => this.redactText(text));
    if (clean === text) return value;
    return typeof value === "symbol" ? Symbol(clean) : clean;
  }

  private redactText(text: string): string {
    const spans = secretsIn(text, this.search);
    if (!spans.length) return text;
    const plain = withoutColours(text);
    this.note(plain, plain === text ? spans : secretsIn(plain, this.search));
    return replaceSpans(text, spans);
  }

  private note(text: string, spans: Span[] = [[0, text.length]]): void {
    if (this.known.size < MAX_KNOWN) this.known.set(text, spans);
  }

  private list(object: object, visit: Visit): void {
    const { entries, derived } = visit;
    try {
      const runs = this.purpose === "glance" ? "none" : derived < MAX_DERIVED ? "all" : "own";
      for (const entry of contentsOf(object, runs)) {
        visit.cut = entries.length >= MAX_ENTRIES || --this.room < 0;
        if (visit.cut) return;
        entries.push(entry);
      }
    } catch {
      // A Proxy may refuse to be listed, and still print.
      entries.push({ kind: "view", value: standIn([object]) });
    }
  }

  private lookInside(object: object, visit: Visit): void {
    this.list(object, visit);
    const { entries, cut } = visit;
    const [open, close] = bracketsOf(object);
    const items: ReturnType<typeof itemsOf> = [];
    for (const entry of entries) {
      const { kind, key, value } = entry;
      const clean = this.take(value, object, entry.derived);
      const matched = !Object.is(clean, value);
      if (kind !== "hook" && kind !== "view")
        items.push(...itemsOf(entry, items.length ? "," : open, matched));
      entry.value = clean;
      const keepsKey = this.purpose === "logger" || kind === "hook" || typeof key === "number";
      if (kind === "item" || !keepsKey) entry.key = this.take(key, object);
      if (matched || entry.varies || !Object.is(entry.key, key)) this.changed.add(object);
    }
    if (items.length) items.push({ gap: close, text: "", quoted: false });
    for (const { entry, text } of touchedTogether(items, this.search)) {
      if (!entry) continue;
      // A table prints an object in a cell, away from the key that made it a secret.
      this.note(isObject(entry.value) ? standIn([entry.value]) : withoutColours(text));
      entry.value = MARK;
      this.changed.add(object);
    }
    if (!cut) return;
    const { kind, key } = entries.at(-1) ?? {};
    entries.push({
      kind: kind === "item" ? kind : "property",
      key: typeof key === "number" ? key + 1 : CUT,
      value: CUT,
      enumerable: true,
    });
    this.changed.add(object);
  }
}
