import { standIn } from "../../core/call/format";
import { isObject, kindOf } from "../../support/kinds";
import { getOrCreate } from "../../support/maps";
import { withoutColours } from "../../support/text";
import { contentsOf, type Entry, hrefOf, MAX_DERIVED } from "./contents";
import { copiesOf, type Purpose, type Visit } from "./copies";
import { bracketsOf, hasOwnKey, itemsOf, searchableText } from "./entry-items";
import { touchedTogether } from "./neighbours";
import { mayHoldMatch } from "./past-limits";
import { MARK, merged, replaceSpans, type Search, type Span } from "./search";
import { spannedEntries } from "./spanning";
import { searchInPartsOf } from "./url";
import { secretsIn } from "./written";

/** Stands for what lies past a limit. It has no number in it, which a pattern might match. */
const CUT = "[CUT]";
/** docs/route.md states these. */
export const LIMITS = { depth: 1_000, entries: 100_000, values: 300_000 };

/** Searches values, nearest first. An object is copied only if it leads to something that changes. */
export class Walk {
  /** The values that held a match, for a search of the text that they go into. */
  readonly known = new Map<string, Span[]>();
  /** Whether a match took an object whole. A search of the text cannot tell where that one ends. */
  tookObject = false;
  private readonly visits = new Map<object, Visit>();
  private readonly changed = new Set<object>();
  private readonly texts = new Map<string, string>();
  private readonly tops: unknown[];
  private room: number;

  constructor(
    private readonly search: Search,
    values: readonly unknown[],
    private readonly purpose: Purpose,
    private readonly limits = LIMITS,
  ) {
    this.room = limits.values;
    this.tops = values.map((value) => this.take(value));
    // The map grows as it is read, so no depth can overflow the stack.
    for (const [object, visit] of this.visits) this.lookInside(object, visit);
    if (this.visits.size) this.takeSpanned(values);
    const cut = [...this.visits.keys()].filter((object) => this.visits.get(object)!.cut);
    if (purpose === "unseen" || (purpose === "serializer" && mayHoldMatch(cut, search)))
      for (const object of cut) this.changed.add(object);
  }

  redacted(): unknown[] {
    const copies = copiesOf(this.changed, this.visits, this.purpose, (object, value) =>
      this.redactPart(this.searchIn(object), value),
    );
    return this.tops.map((value) => copies.get(value) ?? value);
  }

  private searchIn(object: object): Search {
    const href = hrefOf(object);
    return href === undefined ? this.search : searchInPartsOf(href, this.search);
  }

  private redactPart(search: Search, value: unknown): unknown {
    return new Walk(search, [value], this.purpose).redacted()[0];
  }

  /** Returns the value as it is to be delivered. An object waits its turn. */
  private take(value: unknown, parent?: object, isDerived = false): unknown {
    if (isObject(value)) {
      const { depth = 0, derived = 0 } = (parent && this.visits.get(parent)) ?? {};
      const { parents } = getOrCreate(this.visits, value, () => ({
        depth: depth + 1,
        derived: derived + Number(isDerived),
        parents: [],
        entries: [],
      }));
      if (parent) parents.push(parent);
      return value;
    }
    const text = searchableText(value);
    const clean = text && getOrCreate(this.texts, text, () => this.redactText(text));
    if (clean === text) return value;
    return typeof value === "symbol" ? Symbol(clean) : clean;
  }

  private redactText(text: string): string {
    const spans = secretsIn(text, this.search);
    if (!spans.length) return text;
    const plain = withoutColours(text);
    this.known.set(plain, plain === text ? spans : secretsIn(plain, this.search));
    return replaceSpans(text, spans);
  }

  private noteWhole(text: string): void {
    const plain = withoutColours(text);
    if (plain.trim()) this.known.set(plain, [[0, plain.length]]);
  }

  private noteHref(object: object, search: Search): void {
    const href = hrefOf(object);
    const spans = href ? search(href) : [];
    if (!spans.length) return;
    this.known.set(href!, spans);
    this.changed.add(object);
    // Parameters by themselves print only in parts, with no whole for a search of the text to go by.
    this.tookObject ||= search !== this.search && kindOf(object) !== "URL";
  }

  private takeWhole(entry: Entry, text?: string): void {
    if (isObject(entry.value)) this.tookObject = true;
    else this.noteWhole(text ?? String(entry.value));
    entry.value = MARK;
  }

  private list(object: object, visit: Visit): void {
    const { entries, derived, depth } = visit;
    visit.cut = depth > this.limits.depth;
    if (visit.cut) return;
    try {
      const runs = this.purpose === "glance" ? "none" : derived < MAX_DERIVED ? "all" : "own";
      for (const entry of contentsOf(object, runs)) {
        visit.cut = entries.length >= this.limits.entries || --this.room < 0;
        if (visit.cut) return;
        entries.push(entry);
      }
    } catch {
      // A Proxy may refuse to be listed, and still print.
      entries.push({ kind: "view", value: standIn([object]) });
    }
  }

  /** Returns whether the entry has changed. */
  private takeKey(entry: Entry, object: object): boolean {
    const { kind, key, value } = entry;
    const isField = kind !== "item";
    if (!hasOwnKey(entry) || (isField && this.purpose === "logger")) return false;
    entry.key = this.take(key, object);
    if (Object.is(entry.key, key)) return false;
    // Code that would have left the field out, by its key, no longer knows it.
    if (isField && this.purpose === "serializer")
      Object.assign(entry, {
        was: { key, value },
        key: typeof key === "string" ? MARK : entry.key,
        value: MARK,
      });
    return true;
  }

  private lookInside(object: object, visit: Visit): void {
    this.list(object, visit);
    const { entries, cut } = visit;
    const [open, close] = bracketsOf(object);
    const search = this.searchIn(object);
    this.noteHref(object, search);
    const items: ReturnType<typeof itemsOf> = [];
    for (const entry of entries) {
      const { value } = entry;
      const part = search === this.search ? value : this.redactPart(search, value);
      const clean = this.take(part, object, entry.derived);
      const matched = !Object.is(clean, value);
      items.push(...itemsOf(entry, items.length ? "," : open, matched));
      entry.value = clean;
      if (this.takeKey(entry, object) || matched || entry.varies) this.changed.add(object);
    }
    if (items.length) items.push({ gap: close, text: "", quoted: false });
    for (const { entry, text } of touchedTogether(items, this.search).keys()) {
      if (!entry) continue;
      this.takeWhole(entry, text);
      this.changed.add(object);
    }
    if (!cut) return;
    const { kind, key } = entries.at(-1) ?? { key: open === "[" ? -1 : CUT };
    entries.push({
      kind: kind === "item" ? kind : "property",
      key: typeof key === "number" ? key + 1 : CUT,
      value: CUT,
      enumerable: true,
    });
  }

  private takeSpanned(values: readonly unknown[]): void {
    const args = values.map((value): Entry => ({ kind: "item", value }));
    const spanned = spannedEntries(args, this.search, {
      allVeiled: this.purpose === "serializer",
      entriesOf: (object, depth) => {
        const visit = this.visits.get(object);
        return visit?.depth === depth ? visit.entries : [];
      },
    });
    if (!spanned.size) return;
    for (const [object, { entries }] of this.visits) {
      for (const entry of entries.filter((one) => spanned.has(one))) {
        this.takeWhole(entry);
        this.changed.add(object);
      }
    }
    args.forEach((arg, index) => {
      const { value } = arg;
      const spans = spanned.get(arg);
      if (!spans) return;
      if (typeof value === "string") {
        for (const [from, to] of spans) this.noteWhole(value.slice(from, to));
        arg.value = replaceSpans(value, merged(spans.filter(([from, to]) => from < to)));
      } else this.takeWhole(arg);
      this.tops[index] = this.take(arg.value);
    });
  }
}
