import { standIn } from "../../core/call/format";
import { platform } from "../../platform/platform";
import { isError, isObject } from "../../support/kinds";
import { getOrCreate } from "../../support/maps";
import { attempt, contentsOf, type Entry, spellingOf } from "./contents";
import { copiesOf, type Edited } from "./copies";
import { redactLine } from "./line";
import { type Cell, Row } from "./row";
import { MARK, type Patterns } from "./search";

/** Stands for what lies past a limit. It has no number in it, which a pattern might match. */
const CUT = "[CUT]";
const MAX_OBJECTS = { searched: 500_000, copied: 100_000 };
/** How many getters are followed, one from the result of another: the object's own, and its class's. */
const MAX_MADE = { object: 100, class: 3 };
/** The walk starts afresh at each multiple of this depth, so that no depth overflows the stack. */
const STRIDE = 100;

/** Who gets the values. */
export interface Reader {
  /** A logger's finished line is searched too, so what cannot be searched or copied is left to that. */
  readonly isLogger?: boolean;
  readonly runsNoGetter?: boolean;
  /** How deep it reads, and how many entries of one object. */
  readonly reach?: { readonly depth: number; readonly entries: number };
  /** Code of the user's may mask a string, which a mark in it would upset. This says which go whole. */
  readonly losesWhole?: (text: string, clean: string) => boolean;
}

export interface Place extends Entry {
  owner?: Visit;
}

interface Visit extends Edited {
  depth: number;
  readonly made: Readonly<typeof MAX_MADE>;
  readonly holders: Place[];
}

const TOP: Visit = { depth: 0, made: { object: 0, class: 0 }, holders: [] };

/** Searches values, and copies the objects that lead to a match and no other. */
export class Walk {
  readonly row: Row;
  /** Each string or number that held a match, and what it became. */
  readonly cleaned = new Map<string, string>();
  private readonly visits = new Map<object, Visit>();
  private readonly changed = new Set<Visit>();
  private readonly later: (() => void)[] = [];

  /** `copies` has those that an earlier walk made, by their originals and by themselves. */
  constructor(
    private readonly patterns: Patterns,
    private readonly reader: Reader,
    private readonly copies = new Map<unknown, unknown>(),
  ) {
    this.row = new Row(patterns);
  }

  /** Searches one value and returns it redacted, for a walk that has no other. */
  redact(value: unknown): unknown {
    const place = { value };
    this.add(place, "");
    return this.finish()(place.value);
  }

  /** Searches what is left. The result gives an object's copy, or the object if it needs none. */
  finish(): (value: unknown) => unknown {
    for (let step = 0; this.row.end(), step < this.later.length; step++) this.later[step]!();
    const again = (value: unknown): unknown =>
      isObject(value)
        ? new Walk(this.patterns, this.reader, this.copies).redact(value)
        : this.primitive(value);
    const { changed, copies, reader } = this;
    if (changed.size) copiesOf({ changed, copies, again, forLogger: reader.isLogger === true });
    return (value) => copies.get(value) ?? value;
  }

  /** A boolean, null and undefined are never a secret. */
  primitive(value: unknown): unknown {
    const isSymbol = typeof value === "symbol";
    if (value === undefined || value === null || typeof value === "boolean") return value;
    const text = isSymbol ? (value.description ?? "") : `${value as string}`;
    const part = this.cleaned.get(text) ?? redactLine(text, this.patterns);
    const clean = this.reader.losesWhole?.(text, part) ? MARK : part;
    if (clean === text) return value;
    this.cleaned.set(text, part);
    return isSymbol ? Symbol(clean) : clean;
  }

  /** Searches an entry, and writes it into the row after `gap`. */
  add(place: Place, gap: string, keepsBrackets = false): void {
    const { key, value, owner, slot } = place;
    const hide = (): void => this.replace(place, MARK);
    if (key !== undefined) {
      const clean = this.primitive(key);
      // A key takes its value along: code that would have left that out no longer knows it.
      const hideKey = (): void => {
        place.key = typeof key === "symbol" ? Symbol(MARK) : MARK;
        this.replace(place, MARK, true);
      };
      if (!Object.is(clean, key)) return hideKey();
      this.row.add({
        kind: "key",
        gap,
        text: typeof key === "string" ? key : standIn([key]),
        hide: hideKey,
      });
      gap = typeof slot === "number" ? "=>" : ":";
    }
    if (isObject(value)) return this.enter(value, place, { gap, hide }, keepsBrackets);
    let clean = this.primitive(value);
    // What is left of a number would print as a string.
    if (typeof value !== "symbol" && typeof clean !== typeof value && !this.reader.isLogger)
      this.cleaned.set(String(value), (clean = MARK));
    this.replace(place, clean, place.varies);
    const kind = typeof value === "string" ? "string" : "word";
    if (slot !== undefined || !owner)
      this.row.add({ kind, gap, text: String(value), hide, confines: true });
  }

  private replace(place: Place, value: unknown, always = false): void {
    if (!always && Object.is(place.value, value)) return;
    const { owner, slot } = place;
    place.value = value;
    if (!owner) return;
    (owner.edits ??= new Map()).set(slot, place);
    this.changed.add(owner);
  }

  private enter(
    object: object,
    place: Place,
    cell: Pick<Cell, "gap" | "hide">,
    keep: boolean,
  ): void {
    if (this.copies.has(object)) return this.replace(place, this.copies.get(object));
    const { reach, isLogger } = this.reader;
    const { owner = TOP } = place;
    const madeBy = owner.object && platform.isProxy?.(owner.object) ? "object" : place.madeBy;
    const made = madeBy ? { ...owner.made, [madeBy]: owner.made[madeBy] + 1 } : owner.made;
    const depth = owner.depth + 1;
    const seen = this.visits.get(object);
    if (reach && depth > reach.depth) return;
    const isFull =
      this.visits.size >= MAX_OBJECTS.searched || this.changed.size >= MAX_OBJECTS.copied;
    if (!seen && (isFull || made.object > MAX_MADE.object))
      return (isLogger ?? reach) ? undefined : this.replace(place, CUT);
    const visit = getOrCreate(this.visits, object, () => ({ object, depth, made, holders: [] }));
    visit.holders.push(place);
    const isNew = !seen || (reach !== undefined && depth < seen.depth);

    const text = attempt(() => spellingOf(object), undefined);
    if (text !== undefined) {
      const isQuoted = place.listed !== false && !isError(object) && !/^(?:\d{4}-|\/)/.test(text);
      this.row.add({ ...cell, kind: isQuoted ? "string" : "word", text, confines: true });
      if (isNew && !isError(object)) this.add({ value: text, owner: visit }, "");
    }
    const [open, close] = attempt(() => Array.isArray(object), false) ? "[]" : "{}";
    const gap = text === undefined ? cell.gap : " ";
    this.row.add({ kind: "open", gap, text: open!, hide: keep ? undefined : cell.hide });
    if (isNew) {
      visit.depth = depth;
      if (depth % STRIDE) this.list(visit);
      else this.later.push(() => this.list(visit));
    }
    this.row.add({ kind: "close", gap: "", text: close! });
  }

  private list(visit: Visit): void {
    const { reach, runsNoGetter } = this.reader;
    const runs = runsNoGetter ? "none" : visit.made.class < MAX_MADE.class ? "all" : "own";
    let count = 0;
    try {
      for (const place of contentsOf(visit.object!, runs) as Iterable<Place>) {
        place.owner = visit;
        if (!place.listed) this.later.push(() => this.add(place, ""));
        else if (reach && count > reach.entries) break;
        else this.add(place, count++ ? "," : "");
      }
    } catch {
      // A Proxy may refuse to be listed, and still print.
      const value = attempt(() => (platform.inspectFully ?? String)(visit.object), undefined);
      this.add({ value, owner: visit }, "");
    }
  }
}
