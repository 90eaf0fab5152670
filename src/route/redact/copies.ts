// Makes the copies that are delivered in place of the objects in which a walk has changed something.

import { isObject, kindOf } from "../../support/kinds";
import { emptyLike, type Entry, isBytes, put } from "./contents";
import { inheritFrom, shellOf } from "./inherit";
import { MARK } from "./search";

/**
 * - `unseen`: the reader's output cannot be seen, so what cannot be searched or copied is replaced.
 * - `logger`: the finished line is searched too, so such things are left, and so are keys.
 * - `serializer`: a logger is about to run the user's code, which may encode whatever it is shown.
 *   So nothing is left, but the copies still have to work as their originals do.
 * - `glance`: runs no getter or hook, so it serves only to learn what a text was made from.
 */
export type Purpose = "unseen" | "logger" | "serializer" | "glance";

export interface Visit {
  readonly depth: number;
  readonly derived: number;
  readonly parents: object[];
  readonly entries: Entry[];
  cut?: boolean;
}

/** Redacts a value that an object gives. */
type Redact = (object: object, value: unknown) => unknown;

function replacementFor(object: object, visit: Visit, purpose: Purpose, redact: Redact): unknown {
  if (purpose === "logger" && visit.cut) return object;
  if (ArrayBuffer.isView(object)) return MARK;
  const empty = emptyLike(object);
  if (empty) return empty;
  if (purpose === "logger") return object;
  if (purpose === "unseen") {
    // It becomes its own text if that shows the mark, as a browser's URL does.
    const text = visit.entries.find(({ key }) => key === "toString")?.value;
    return String(text).includes(MARK) ? text : MARK;
  }
  if (!/^(String|Number|BigInt|Symbol)$/.test(kindOf(object)))
    return isBytes(object) ? MARK : shellOf(object);
  const primitive: unknown = object.valueOf();
  const clean = isObject(primitive) ? primitive : redact(object, primitive);
  return Object.is(clean, primitive) ? MARK : clean;
}

/** Maps each changed object, and each that leads to one, to what is delivered for it. */
export function copiesOf(
  changed: Set<object>,
  visits: ReadonlyMap<object, Visit>,
  purpose: Purpose,
  redact: Redact,
): Map<unknown, unknown> {
  const copies = new Map<unknown, unknown>();
  for (const object of changed) {
    const visit = visits.get(object)!;
    const replacement = replacementFor(object, visit, purpose, redact);
    if (replacement === object) continue;
    copies.set(object, replacement);
    for (const parent of visit.parents) changed.add(parent);
  }
  const final = (value: unknown): unknown => copies.get(value) ?? value;
  const inherits = purpose !== "unseen";
  for (const object of changed) {
    const copy = copies.get(object);
    if (!isObject(copy)) continue;
    const unlisted = new Map<unknown, unknown>();
    visits.get(object)!.entries.forEach((entry, index) => {
      const { kind, key, value, was } = entry;
      if (was) unlisted.set(was.key, final(was.value));
      const isInherited = kind !== "item" && !Object.hasOwn(object, (was ?? entry).key as string);
      const isLent = isInherited && !entry.enumerable && (kind === "hook" || value !== MARK || was);
      if (!inherits || !isLent)
        put(copy, { ...entry, key: final(key), value: final(value) }, index);
    });
    if (inherits) inheritFrom(object, copy, (value) => redact(object, value), unlisted);
  }
  return copies;
}
