import { isError, kindOf } from "../core/support/kinds";
import { getOrCreate } from "../core/support/maps";

/** A getter can make up objects without end. */
const MAX_OBJECTS = 100_000;

interface Node {
  readonly properties: [PropertyKey, unknown][];
  readonly entries: [unknown, unknown][];
  /** What `toJSON` gives, which is all that a JSON logger sees. */
  readonly json: unknown;
  readonly parents: object[];
}

const isWalkable = (value: unknown): value is object =>
  typeof value === "object" && value !== null && !ArrayBuffer.isView(value);

function attempt(read: () => unknown): unknown {
  try {
    return read();
  } catch {
    return undefined;
  }
}

function describe(object: object): Node {
  const visible = Reflect.ownKeys(object).filter((key) =>
    Object.prototype.propertyIsEnumerable.call(object, key),
  );
  const hidden = isError(object) ? ["name", "message", "stack", "cause", "errors"] : [];
  const keys = new Set([...visible, ...hidden.filter((key) => key in object)]);
  const collection = ["Map", "Set"].includes(kindOf(object));
  return {
    properties: [...keys].map((key) => [key, attempt(() => Reflect.get(object, key))]),
    entries: collection ? [...(object as Map<unknown, unknown>).entries()] : [],
    json: attempt(() => (object as Partial<Date>).toJSON?.()),
    parents: [],
  };
}

function emptyLike(object: object): object {
  const kind = kindOf(object);
  const blank = Array.isArray(object)
    ? new Array(object.length)
    : kind === "Map"
      ? new Map()
      : kind === "Set"
        ? new Set()
        : isError(object)
          ? new Error()
          : {};
  return Object.setPrototypeOf(blank, Object.getPrototypeOf(object) as object | null) as object;
}

/**
 * Applies `rewrite` to every string that can be reached from the values, keys included. Only the
 * objects that lead to a changed string are copied; none is changed.
 */
export function rewriteStrings(
  values: readonly unknown[],
  rewrite: (text: string) => string,
): unknown[] {
  const nodes = new Map<object, Node>([[values, describe(values)]]);
  const changed = new Set<object>();
  // Both loops grow their collection as they go, so no depth can overflow the stack.
  for (const [object, { properties, entries, json }] of nodes) {
    for (const value of [...properties, ...entries, [json]].flat()) {
      if (typeof value === "string" && rewrite(value) !== value) changed.add(object);
      if (!isWalkable(value)) continue;
      if (nodes.size > MAX_OBJECTS) throw new RangeError();
      getOrCreate(nodes, value, () => describe(value)).parents.push(object);
    }
  }
  for (const object of changed)
    for (const parent of nodes.get(object)!.parents) changed.add(parent);

  const copies = new Map<unknown, object>(
    [...changed].map((object) => [object, emptyLike(object)]),
  );
  const convert = (value: unknown): unknown =>
    typeof value === "string" ? rewrite(value) : (copies.get(value) ?? value);
  for (const [object, copy] of copies as Map<object, object>) {
    const { properties, entries, json } = nodes.get(object)!;
    if (json) properties.push(["toJSON", () => convert(json)]);
    for (const [key, value] of properties) {
      const enumerable = Object.prototype.propertyIsEnumerable.call(object, key);
      const name = Array.isArray(object) ? key : (convert(key) as PropertyKey);
      Object.defineProperty(copy, name, {
        value: convert(value),
        enumerable,
        writable: true,
        configurable: true,
      });
    }
    for (const [key, value] of entries) {
      if (kindOf(copy) === "Map") (copy as Map<unknown, unknown>).set(convert(key), convert(value));
      else (copy as Set<unknown>).add(convert(value));
    }
  }
  return (copies.get(values) ?? values) as unknown[];
}
