import { kindOf } from "../../core/support/kinds";
import { platform } from "../../platform/platform";
import {
  canLookInside,
  type Contents,
  contentsOf,
  emptyLike,
  type Entry,
  textOf,
} from "./contents";
import { redactAcrossEntries } from "./neighbours";
import { CUT, LONGEST_TEXT, MARK, type Search } from "./search";

// docs/route.md states these.
const MAX_DEPTH = 100;
const MAX_ENTRIES = 10_000;
const MAX_VALUES = 100_000;
const MAX_CHARACTERS = 5_000_000;

interface Visit {
  readonly depth: number;
  readonly parents: object[];
  contents?: Contents;
}

function define(object: object, key: PropertyKey, value: unknown, enumerable: boolean): void {
  Object.defineProperty(object, key, { value, enumerable, writable: true, configurable: true });
}

/** Two keys may both have become the mark. */
function unused(key: unknown, isTaken: (key: unknown) => boolean, index: number): unknown {
  return typeof key === "string" && key.includes(MARK) && isTaken(key) ? `${key} ${index}` : key;
}

/**
 * Searches one call's arguments, nearest first, and returns values that hold nothing unsearched.
 * An object is copied only if something in it has changed, or could differ from what was searched.
 */
export class Walk {
  private readonly visits = new Map<object, Visit>();
  private readonly changed = new Set<object>();
  private readonly leaves = new Map<object, unknown>();
  private values = MAX_VALUES;
  private characters = MAX_CHARACTERS;

  constructor(private readonly search: Search) {}

  redact(args: readonly unknown[]): unknown[] {
    const tops = args.map((arg) => this.take(arg, undefined, 0));
    // Both loops grow their collection as they go, so no depth can overflow the stack.
    for (const [object, visit] of this.visits) this.lookInside(object, visit);
    for (const object of this.changed)
      for (const parent of this.visits.get(object)!.parents) this.changed.add(parent);

    const copies = new Map<unknown, object>(
      [...this.changed].map((object) => [object, emptyLike(object)]),
    );
    const final = (value: unknown): unknown => copies.get(value) ?? value;
    for (const [object, copy] of copies)
      this.fill(copy, this.visits.get(object as object)!.contents!, final);
    return tops.map(final);
  }

  /** Returns the value as it is to be delivered. An object that can be walked waits its turn. */
  private take(value: unknown, parent: object | undefined, depth: number): unknown {
    if (typeof value === "string") return this.text(value);
    if (typeof value === "symbol") return this.ifClean(value, value.description ?? "", Symbol);
    if (typeof value === "number" || typeof value === "bigint")
      return this.ifClean(value, String(value));
    if (Object(value) !== value) return value;

    const object = value as object;
    if (!canLookInside(object)) {
      if (!this.leaves.has(object)) this.leaves.set(object, this.leaf(object));
      return this.leaves.get(object);
    }
    if (!this.visits.has(object)) {
      if (depth > MAX_DEPTH || this.values <= 0) return CUT;
      this.visits.set(object, { depth, parents: [] });
    }
    if (parent) this.visits.get(object)!.parents.push(parent);
    return object;
  }

  private text(text: string): string {
    const limit = Math.max(0, Math.min(LONGEST_TEXT, this.characters));
    this.characters -= Math.min(text.length, limit);
    return limit || !text ? this.search.redact(text, limit) : CUT;
  }

  private ifClean(value: unknown, text: string, make: (text: string) => unknown = String): unknown {
    const redacted = this.search.redact(text);
    return redacted === text ? value : make(redacted);
  }

  /** A date or some bytes stay what they are if they are clean. Anything else becomes its text. */
  private leaf(object: object): unknown {
    const kind = kindOf(object);
    if (ArrayBuffer.isView(object) && kind !== "DataView")
      return this.bytes(object as Uint8Array, kind);
    const isBare = (kind === "Date" || kind === "RegExp") && !Object.keys(object).length;
    if (isBare) return this.ifClean(object, textOf(object));
    return this.text(kind === "URL" ? (object as URL).href : textOf(object));
  }

  private bytes(array: Uint8Array, kind: string): unknown {
    if (array.length > MAX_VALUES || array.byteLength > this.characters) return `${kind} ${CUT}`;
    this.characters -= array.byteLength;
    if (Reflect.ownKeys(array).length > array.length) return this.text(textOf(array));
    const texts = [
      new platform.TextDecoder("utf-8", { fatal: false }).decode(array),
      array.join(", "),
    ];
    return texts.some((text) => this.search.spans(text).length) ? MARK : array;
  }

  private lookInside(object: object, visit: Visit): void {
    const contents = contentsOf(object, Math.max(0, Math.min(MAX_ENTRIES, this.values)));
    const { entries, cut, unsafe } = (visit.contents = contents);
    this.values -= entries.length;
    const isList = Array.isArray(object);
    // Past the limit no string is delivered, so none needs its neighbours.
    let changed = this.characters > 0 && redactAcrossEntries(entries, isList, this.search);
    for (const entry of entries) {
      const { kind, key, value } = entry;
      const isIndex =
        isList && kind === "property" && typeof key !== "symbol" && /^\d+$/.test(key as string);
      if (kind !== "hook" && !isIndex) entry.key = this.take(key, object, visit.depth + 1);
      entry.value = this.take(value, object, visit.depth + 1);
      changed ||= !Object.is(entry.key, key) || !Object.is(entry.value, value);
    }
    if (changed || cut || unsafe) this.changed.add(object);
  }

  private fill(copy: object, { entries, cut }: Contents, final: (value: unknown) => unknown): void {
    const map = copy as Map<unknown, unknown>;
    const put = ({ kind, key, value: searched, hidden }: Entry, index: number): void => {
      const value = final(searched);
      if (kind === "member") return void Set.prototype.add.call(copy, value);
      if (kind === "hook") return define(copy, key as PropertyKey, () => value, false);
      const isTaken = (one: unknown): boolean =>
        kind === "entry" ? map.has(one) : Object.hasOwn(copy, one as string);
      const free = unused(final(key), isTaken, index);
      if (kind === "entry") Map.prototype.set.call(copy, free, value);
      else define(copy, free as PropertyKey, value, !hidden);
    };
    entries.forEach(put);
    if (!cut) return;
    const kind = ({ Map: "entry", Set: "member" } as const)[kindOf(copy)] ?? "property";
    put({ kind, key: Array.isArray(copy) ? copy.length : CUT, value: CUT }, 0);
  }
}
