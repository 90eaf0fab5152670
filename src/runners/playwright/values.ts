// Turns snapshots into values that Node prints as it would have printed the page's own.

import { inspect } from "node:util";
import { framesOf } from "../../platform/portable-format";
import type { ObjectSnapshot, Snapshot } from "./snapshot";

/** Node puts an Error that has no frames in brackets. */
const SOME_FRAME = "\n    at <anonymous>";

const define = (target: object, key: PropertyKey, value: unknown, enumerable = false): object =>
  Object.defineProperty(target, key, { value, enumerable, configurable: true });

function emptyOf({ name, error, collection }: ObjectSnapshot): object {
  if (name === null) return Object.create(null) as object;
  const Base = globalThis[error ? "Error" : (collection?.kind ?? "Object")] as ObjectConstructor;
  return name === Base.name
    ? new Base()
    : new (define(class extends Base {}, "name", name) as ObjectConstructor)();
}

export function valueOf(snapshot: Snapshot, above: readonly object[] = []): unknown {
  if (typeof snapshot !== "object" || !snapshot) return snapshot;
  if ("text" in snapshot) return define({}, inspect.custom, () => snapshot.text);
  const { cycle, error, collection, properties } = snapshot;
  if (cycle) return above.at(-cycle);

  const value = emptyOf(snapshot);
  const inner = (item: Snapshot): unknown => valueOf(item, [...above, value]);
  for (const [first, second] of collection?.items.map((item) => item.map(inner)) ?? []) {
    if (value instanceof Map) value.set(first, second);
    else if (value instanceof Set) value.add(first);
    else if (Array.isArray(value)) value.push(first);
  }
  if (collection && Array.isArray(value)) value.length = collection.size;
  else if (collection && collection.size > collection.items.length) {
    define(value, "…", inner({ text: `${collection.size - collection.items.length} more` }), true);
  }
  if (error) {
    define(define(value, "name", error.name), "message", error.message);
    define(value, "stack", Error.prototype.toString.call(value) + framesOf(error));
    for (const key of ["cause", "errors"] as const) {
      if (error[key] !== undefined) define(value, key, inner(error[key]));
    }
  }
  for (const [key, item] of properties) define(value, key, inner(item), true);
  return value;
}

/** The text of what was thrown. An Error's own frames are left out, since they are the call's stack. */
export function thrownText(value: unknown): string {
  if (!(value instanceof Error)) return typeof value === "string" ? value : inspect(value);
  define(value, "stack", Error.prototype.toString.call(value) + SOME_FRAME);
  return inspect(value).replace(SOME_FRAME, "");
}
