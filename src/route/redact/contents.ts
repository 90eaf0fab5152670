// Looks inside one object, and copies it. Whatever a reader could get from the object is listed
// here, or is missing from the copy.

import { standIn } from "../../core/call/format";
import { isBuiltIn } from "../../core/intercept/patch";
import { isError, isObject, isThenable, kindOf } from "../../support/kinds";
import { getOrCreate } from "../../support/maps";
import { platform } from "../../platform/platform";
import { MARK } from "./search";
import { textOfBytes } from "./tokens";

/** A class's getters may make new objects without end, so they are followed only this far. */
export const MAX_DERIVED = 3;
export const INSPECT = Symbol.for("nodejs.util.inspect.custom");
/** The methods by which an object chooses how it is printed or serialised. */
export const HOOKS: readonly PropertyKey[] = ["toJSON", "toString", Symbol.toPrimitive, INSPECT];
const ERROR_KEYS: readonly PropertyKey[] = ["name", "message", "stack", "cause", "errors"];

export interface Entry {
  /** `item` is of a Map or a Set, and `hook` is what one returned. A `view` is only searched. */
  readonly kind: "property" | "getter" | "item" | "hook" | "view";
  key?: unknown;
  value: unknown;
  readonly enumerable?: boolean;
  /** Whether a getter of the object's class gave it. */
  readonly derived?: boolean;
  /** Whether its getter gives another value each time, so that only a copy holds what was searched. */
  readonly varies?: boolean;
  /** Its key and its value before both were replaced, for a match in the key. */
  was?: { readonly key: unknown; readonly value: unknown };
}

function attempt(read: () => unknown): unknown {
  try {
    return read();
  } catch {
    return "[unreadable]";
  }
}

interface Lineage {
  /** The nearest of the engine's own classes that it extends. */
  readonly base: string;
  /** The hooks, the getters of private state and the data that it inherits. */
  readonly keys: readonly PropertyKey[];
}

const lineages = new WeakMap<object, Lineage>();

const showsPrivateState = (member: () => unknown): boolean =>
  /#|private|\.get\(|native code/i.test(String(member));

function lineageOf(object: object): Lineage {
  const prototype = Object.getPrototypeOf(object) as object | null;
  if (!prototype) return { base: "Object", keys: [] };
  return getOrCreate(lineages, prototype, () => {
    const members = Object.getOwnPropertyDescriptors(prototype) as Record<
      PropertyKey,
      PropertyDescriptor
    >;
    const maker: unknown = members["constructor" as string]?.value;
    const name = isBuiltIn(maker) ? (maker as () => void).name : undefined;
    if (name && /^(Object|Function|Array|Map|Set|\w*Error)$/.test(name))
      return { base: name, keys: [] };
    const keys = Reflect.ownKeys(members).filter((key) => {
      const { get, enumerable, value } = members[key] as TypedPropertyDescriptor<unknown>;
      // Other getters show fields that are searched anyway, and some of Node's warn when they are read.
      if (get) return get.name.startsWith("get ") && showsPrivateState(get);
      return typeof value === "function" ? HOOKS.includes(key) : enumerable;
    });
    const above = lineageOf(prototype);
    return { base: name ?? above.base, keys: [...keys, ...above.keys] };
  });
}

/** These have no class of their own to tell them by. */
const isIterator = (object: object): boolean => kindOf(object).endsWith(" Iterator");

/** Undefined where the engine keeps the object's state out of reach, as a Promise's or a Date's. */
export function emptyLike(object: object): object | undefined {
  const makers: Partial<Record<string, new () => object>> = { Object, Array, Map, Set };
  const Maker = isError(object) ? Error : makers[lineageOf(object).base];
  if (!Maker || typeof object === "function" || isIterator(object)) return undefined;
  const blank = new Maker();
  Reflect.deleteProperty(blank, "stack");
  return Object.setPrototypeOf(blank, Object.getPrototypeOf(object) as object | null) as object;
}

const isWindow = (object: object): boolean => object === globalThis || kindOf(object) === "Window";

export const isBytes = (object: object): boolean =>
  ArrayBuffer.isView(object) || lineageOf(object).base.endsWith("ArrayBuffer");

/** The text of a URL, or of the parameters of one. */
export function hrefOf(object: object): string | undefined {
  try {
    return /^URL(SearchParams)?$/.test(kindOf(object)) ? (object as URL).toString() : undefined;
  } catch {
    return undefined;
  }
}

/**
 * The one line that stands for an object that is no plain data: a URL, Headers, a function, a class
 * with a tag of its own. An error, a date and a RegExp print as they are, so only `all` spells them.
 */
export function spellingOf(object: object, all: boolean): string | undefined {
  try {
    const kind = kindOf(object);
    if (isError(object)) return all ? standIn([object]) : undefined;
    if (/^(Object|Array|Map|Set)$/.test(kind) || isBytes(object) || isWindow(object)) return;
    if (!all && /^(Date|RegExp)$/.test(kind) && !Object.keys(object).length) return;
    if (kind === "URL") return hrefOf(object);
    return platform.inspectFully?.(object) ?? standIn([object]);
  } catch {
    return undefined;
  }
}

/** Whether it may print what is in none of its properties, as a Promise does and a socket's handle does not. */
function printsUnlisted(object: object, base: string): boolean {
  const isExotic = kindOf(object) !== "Object" && !/^(Object|Array|Function|\w*Error)$/.test(base);
  return isExotic || isIterator(object) || INSPECT in object;
}

function hookResult(object: object, hook: PropertyKey): unknown {
  if (hook === "toJSON") return (object as Date).toJSON();
  // eslint-disable-next-line @typescript-eslint/no-base-to-string -- it has its own
  return hook === INSPECT ? standIn([object]) : String(object);
}

function* keysOf(object: object, inherited: readonly PropertyKey[]): Generator<PropertyKey> {
  if (typeof object === "function") return yield* ["name", ...Object.keys(object)];
  // Listing a long array's keys would make a string for each of them, so they come last.
  const length = Array.isArray(object) ? object.length : 0;
  for (let index = 0; index < length; index++) yield index;
  const own = Reflect.ownKeys(object);
  const named = Array.isArray(object) ? own.slice(own.indexOf("length") + 1) : own;
  yield* new Set([...named, ...(isError(object) ? ERROR_KEYS : []), ...inherited]);
}

/** `runs` says whose code may be run: nobody's, the object's own, or its class's getters too. */
export function* contentsOf(object: object, runs: "none" | "own" | "all"): Generator<Entry> {
  const view = (read: () => unknown): Entry => ({ kind: "view", value: attempt(read) });
  const { base, keys } = lineageOf(object);
  if (isBytes(object)) {
    const { buffer = object, byteOffset, byteLength } = object as Uint8Array;
    yield view(() => textOfBytes(new Uint8Array(buffer as ArrayBuffer, byteOffset, byteLength)));
    yield view(() => standIn([object]));
    if (!/^(Float|Big|\w+(16|32))/.test(base)) return;
    for (const value of object as Float64Array) yield { kind: "view", value };
    return;
  }
  // All of a page can be reached from its window, and from each of its nodes.
  if (isWindow(object)) return;
  if (runs !== "none" && "nodeType" in object && "ownerDocument" in object) {
    for (const key of ["outerHTML", "nodeValue", "value"])
      yield view(() => Reflect.get(object, key));
    return;
  }

  for (const key of keysOf(object, keys)) {
    const own = Object.getOwnPropertyDescriptor(object, key);
    const isField = own ? "value" in own : false;
    const ofError = ERROR_KEYS.includes(key) && isError(object);
    if (!isField && (!(key in object) || (runs === "none" && !ofError))) {
      yield { kind: "view", value: undefined };
      continue;
    }
    const derived = !own && !ofError && !HOOKS.includes(key);
    if (derived && runs !== "all") continue;
    const read = (): unknown => attempt(() => Reflect.get(object, key));
    const value = read();
    // A promise that only our reading made must not end the program.
    if (!isField && kindOf(value) === "Promise" && isThenable(value))
      value.then(undefined, () => 0);
    const enumerable = own?.enumerable;
    if (runs !== "none" && HOOKS.includes(key) && typeof value === "function")
      yield { kind: "hook", key, value: attempt(() => hookResult(object, key)), enumerable };
    else if (own && !isField && !ofError) {
      const varies = !isObject(value) && !Object.is(value, read());
      yield { kind: "getter", key, value, enumerable, varies };
    } else yield { kind: "property", key, value, enumerable, derived };
  }
  if (base === "Map" || base === "Set") {
    const items = (base === "Map" ? Map : Set).prototype.entries.call(object as never);
    for (const [key, value] of items as Iterable<unknown[]>)
      yield { kind: "item", key: base === "Map" ? key : undefined, value };
  } else if (runs !== "none" && printsUnlisted(object, base)) {
    yield view(() => platform.inspectFully?.(object));
  }
  if (runs !== "none" && /^(Headers|FormData|URLSearchParams)$/.test(kindOf(object)))
    yield view(() => [...(object as Headers)].map(([key, value]) => ({ [key]: value })));
}

/** Puts an entry into a copy, to be shown or left out as it was in the original. */
export function put(copy: object, { kind, key, value, enumerable }: Entry, index: number): void {
  const { base } = lineageOf(copy);
  if (kind === "view") return;
  // An error's name is its class's, and `%o` would list it as a field.
  const isInheritedName = kind === "property" && key === "name" && enumerable === undefined;
  if (isInheritedName && attempt(() => (copy as Error).name) === value) return;
  if (kind === "item" && base === "Set") return void Set.prototype.add.call(copy, value);
  // Two keys may both have become the mark.
  const isTaken =
    kind === "item" ? Map.prototype.has.call(copy, key) : Object.hasOwn(copy, key as string);
  const free = isTaken && typeof key === "string" && key.includes(MARK) ? `${key} ${index}` : key;
  if (kind === "item") return void Map.prototype.set.call(copy, free, value);
  // Past a console's depth, the original's hook might have printed only its name.
  const give = (depth?: number): unknown => (key === INSPECT && depth! < 0 ? MARK : value);
  const holder =
    kind === "getter" ? { get: give } : { value: kind === "hook" ? give : value, writable: true };
  Object.defineProperty(copy, free as PropertyKey, { ...holder, enumerable, configurable: true });
}
