// Lists all that a reader could get from one object.

import { standIn } from "../../core/call/format";
import { isBuiltIn } from "../../core/intercept/patch";
import { platform } from "../../platform/platform";
import { isError, isObject, isThenable, kindOf } from "../../support/kinds";
import { getOrCreate } from "../../support/maps";
import { textOfBytes } from "./line";

const INSPECT = Symbol.for("nodejs.util.inspect.custom");
/** The methods by which an object chooses how it is printed or serialised. */
export const HOOKS: readonly PropertyKey[] = ["toJSON", "toString", Symbol.toPrimitive, INSPECT];
export const ERROR_KEYS: readonly PropertyKey[] = ["name", "message", "stack", "cause", "errors"];

export interface Entry {
  /** Its place in the object: a property's key, or a number for an item of a Map or a Set. */
  readonly slot?: PropertyKey;
  /** Missing where the key is none of the caller's data, as an array's index is not. */
  key?: unknown;
  value: unknown;
  /** Whether a console prints it between the object's brackets. */
  readonly listed?: boolean;
  /** Whose code made the value, which may make new ones without end. */
  readonly madeBy?: "object" | "class";
  /** Whether its getter gives another value each time, so that only a copy holds what was searched. */
  readonly varies?: boolean;
}

export function attempt<T>(action: () => T, fallback: T): T {
  try {
    return action();
  } catch {
    return fallback;
  }
}

/** What is thrown reaches a reader as surely as what is returned. */
function outcomeOf(action: () => unknown): unknown {
  try {
    return action();
  } catch (error) {
    return error;
  }
}

interface Lineage {
  /** The nearest of the engine's own classes that it extends. */
  readonly base: string;
  /** The hooks, the getters of private state and the data that it inherits. */
  readonly keys: readonly PropertyKey[];
}

const lineages = new WeakMap<object, Lineage>();
const MAKERS: Partial<Record<string, new () => object>> = { Object, Array, Map, Set };

function lineageOf(object: object): Lineage {
  const prototype = Object.getPrototypeOf(object) as object | null;
  if (!prototype) return { base: "Object", keys: [] };
  return getOrCreate(lineages, prototype, () => {
    const member = (key: PropertyKey): TypedPropertyDescriptor<unknown> =>
      Object.getOwnPropertyDescriptor(prototype, key) ?? {};
    const maker = member("constructor").value;
    const base = isBuiltIn(maker) ? (maker as () => void).name : undefined;
    if (base && /^(?:Object|Function|Array|Map|Set|\w*Error)$/.test(base))
      return { base, keys: [] };
    const keys = Reflect.ownKeys(prototype).filter((key) => {
      const { get, enumerable, value } = member(key);
      // Other getters show fields that are searched anyway, and some of Node's warn when they are read.
      if (get) return /^get /.test(get.name) && /#|private|\.get\(|native code/i.test(String(get));
      return typeof value === "function" ? HOOKS.includes(key) : enumerable;
    });
    const above = lineageOf(prototype);
    return { base: base ?? above.base, keys: [...keys, ...above.keys] };
  });
}

/** The class of a copy. There is none where the state is out of reach, as a Promise's or a URL's is. */
export function makerOf(object: object): (new () => object) | undefined {
  if (isError(object)) return Error;
  const kind = kindOf(object);
  const isClosed = !MAKERS[kind] && (INSPECT in object || /(?: Iterator|^FormData)$/.test(kind));
  return isClosed || typeof object === "function" ? undefined : MAKERS[lineageOf(object).base];
}

/** The one text that stands for an object that is no plain data. */
export function spellingOf(object: object): string | undefined {
  const kind = kindOf(object);
  if (isError(object)) return String(object.stack ?? object);
  if (MAKERS[kind]) return undefined;
  if (typeof object === "function") return `[${kind}: ${String(object.name)}]`;
  if (/^URL(?:SearchParams)?$/.test(kind)) return (object as URL).toString();
  return makerOf(object) ? kind : (platform.inspectFully ?? String)(object);
}

/** What shows of an object that is in none of its properties. */
function* viewsOf(object: object): Generator<unknown> {
  if (platform.isProxy?.(object)) yield platform.inspectFully!(object);
  if (/^(?:Headers|FormData|URLSearchParams)$/.test(kindOf(object)))
    yield [...(object as Headers)].map(([key, value]) => ({ [key]: value }));
  if (kindOf(object) === "URL") yield (object as URL).searchParams;
  if (ArrayBuffer.isView(object) || lineageOf(object).base.endsWith("ArrayBuffer")) {
    const { buffer = object, byteOffset, byteLength } = object as Uint8Array;
    yield textOfBytes(new Uint8Array(buffer as ArrayBuffer, byteOffset, byteLength));
    if ((object as Uint8Array).BYTES_PER_ELEMENT > 1) yield Array.from(object as Uint8Array);
  }
  if (/^(?:String|Number|BigInt|Symbol)$/.test(kindOf(object))) yield object.valueOf();
}

function hookResult(object: object, hook: PropertyKey): unknown {
  if (hook === "toJSON") return (object as Date).toJSON();
  // eslint-disable-next-line @typescript-eslint/no-base-to-string -- it has its own
  return hook === INSPECT ? standIn([object]) : String(object);
}

function* keysOf(object: object): Generator<PropertyKey> {
  if (typeof object === "function") return yield* Object.keys(object);
  if (ArrayBuffer.isView(object)) return;
  // Listing a long array's keys is slow, and a console reads only its start.
  let index = 0;
  while (Array.isArray(object) && Object.hasOwn(object, index)) yield String(index++);
  const own = Reflect.ownKeys(object).slice(index);
  const inherited = [...(isError(object) ? ERROR_KEYS : []), ...lineageOf(object).keys];
  yield* inherited.length ? new Set([...own, ...inherited]) : own;
}

/** `runs` says whose getters and hooks may be run. A console runs none but a custom `inspect`. */
export function* contentsOf(object: object, runs: "none" | "own" | "all"): Generator<Entry> {
  // All of a page can be reached from its window, and from each of its nodes.
  if (object === globalThis || kindOf(object) === "Window") return;
  if (runs !== "none" && kindOf(object) !== "Object" && "ownerDocument" in object) {
    for (const key of ["outerHTML", "nodeValue", "value"])
      yield { value: Reflect.get(object, key) };
    return;
  }
  const [isList, isAnError] = [Array.isArray(object), isError(object)];
  for (const slot of keysOf(object)) {
    const own = Object.getOwnPropertyDescriptor(object, slot);
    const [listed, isField] = [own?.enumerable, own && "value" in own];
    const isFixed = isAnError && ERROR_KEYS.includes(slot);
    const isHook = HOOKS.includes(slot);
    const key = isFixed && !listed ? undefined : isList && isIndex(slot) ? undefined : slot;
    const madeBy = isField || isFixed || isHook ? undefined : own ? "object" : "class";
    if (isList && slot === "length") continue;
    if (madeBy && runs !== "all" && (runs === "none" || !own)) continue;
    const read = (): unknown => outcomeOf(() => Reflect.get(object, slot));
    const value = read();
    // A promise that only our reading made must not end the program.
    if (madeBy && kindOf(value) === "Promise" && isThenable(value)) value.then(undefined, () => 0);
    if (!isHook || typeof value !== "function") {
      const varies = madeBy === "object" && !isObject(value) && !Object.is(value, read());
      if (own || value !== undefined) yield { slot, key, value, listed, madeBy, varies };
    } else if (runs !== "none" || slot === INSPECT)
      yield { slot, value: outcomeOf(() => hookResult(object, slot)), madeBy: "object" };
  }
  let slot = 0;
  for (const [key, value] of itemsOf(object)) {
    if (isObject(key)) yield { slot, value: key };
    yield { slot: slot + 1, key: isObject(key) ? undefined : key, value, listed: true };
    slot += 2;
  }
  for (const value of viewsOf(object)) yield { value };
}

const isIndex = (key: PropertyKey): boolean => typeof key === "string" && /^\d+$/.test(key);

/** The items of a Map, or those of a Set with no keys. */
export function* itemsOf(object: object): Generator<[unknown, unknown]> {
  const { base } = lineageOf(object);
  if (base === "Map") yield* Map.prototype.entries.call(object as never);
  if (base === "Set")
    for (const value of Set.prototype.values.call(object as never)) yield [undefined, value];
}
