import { isObject } from "../../support/kinds";
import { contentsOf, MAX_DERIVED } from "./contents";
import { hasOwnKey, itemsOf, searchableText } from "./entry-items";
import { Row } from "./neighbours";
import type { Search } from "./search";
import { secretsIn } from "./written";

// docs/route.md states the first. Getters and Proxies may make new objects without end.
const MAX_OBJECTS = 1_000_000;
const MAX_MADE = 100;

/**
 * Whether a match lies in what a walk has had to leave. It keeps nothing but the objects that it has
 * seen, so it can go much further. Where even this must stop, the answer is yes.
 */
export function mayHoldMatch(objects: readonly object[], search: Search): boolean {
  let found = false;
  const row = new Row(search, (touched) => (found ||= touched.size > 0));
  // For each object, how many of the steps to it were made by a getter or a hook.
  const made = new Map(objects.map((object) => [object, 0]));
  for (const [object, steps] of made) {
    for (const entry of contentsOf(object, steps < MAX_DERIVED ? "all" : "own")) {
      const { kind, key, value, derived = false } = entry;
      const isMade = derived || (kind !== "property" && kind !== "item");
      for (const part of hasOwnKey(entry) ? [key, value] : [value]) {
        if (isObject(part)) made.set(part, made.get(part) ?? steps + Number(isMade));
        else found ||= secretsIn(searchableText(part), search).length > 0;
      }
      for (const item of itemsOf(entry, ",", false)) row.add(item);
      if (found || made.size > MAX_OBJECTS || steps > MAX_MADE) return true;
    }
  }
  row.end("");
  return found;
}
