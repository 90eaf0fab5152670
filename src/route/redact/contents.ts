// Looks inside one object. Whatever a console, a logger or a function could read from it is either
// listed here, or missing from the copy that is made of it.

import { standIn } from "../../core/call/format";
import { isError, kindOf } from "../../core/support/kinds";
import { getOrCreate } from "../../core/support/maps";
import { platform } from "../../platform/platform";

const INSPECT = Symbol.for("nodejs.util.inspect.custom");
/** The methods by which an object chooses how it is printed or serialised. */
const HOOKS = ["toJSON", "toString", Symbol.toPrimitive, INSPECT] as const;
const ERROR_KEYS = ["name", "message", "stack", "cause", "errors"];

export interface Entry {
  /** A property, a Map's entry, a Set's member, or the result of one of the hooks. */
  readonly kind: "property" | "entry" | "member" | "hook";
  key: unknown;
  value: unknown;
  readonly hidden?: boolean;
}

export interface Contents {
  readonly entries: Entry[];
  /** Whether there was more than the limit allows. */
  cut: boolean;
  /** Whether the object itself may show something else, so that only a copy of it is safe. */
  unsafe: boolean;
}

function attempt(read: () => unknown): unknown {
  try {
    return read();
  } catch {
    return "[unreadable]";
  }
}

export function canLookInside(value: object): boolean {
  return isError(value) || ["Object", "Array", "Map", "Set"].includes(kindOf(value));
}

/** The prototypes of an object's own classes, short of the built-in one that they extend. */
function classesOf(prototype: object | null): object[] {
  const name =
    prototype &&
    (Object.getOwnPropertyDescriptor(prototype, "constructor")?.value as { name?: string })?.name;
  if (
    !prototype ||
    (/^(Object|Array|Map|Set|\w*Error)$/.test(name ?? "") && isNative(prototype.constructor))
  )
    return [];
  return [prototype, ...classesOf(Object.getPrototypeOf(prototype) as object | null)];
}

const isNative = (value: unknown): boolean =>
  Function.prototype.toString.call(value).includes("[native code]");

interface Lineage {
  readonly hooks: readonly PropertyKey[];
  readonly hasGetters: boolean;
  /** Whether a prototype holds data, as after `Object.create(defaults)`. */
  readonly hasData: boolean;
}

const lineages = new WeakMap<object, Lineage>();

function lineageOf(object: object): Lineage {
  const prototype = (Object.getPrototypeOf(object) as object | null) ?? Object.prototype;
  return getOrCreate(lineages, prototype, () => {
    const classes = classesOf(prototype);
    const members = classes.flatMap((one) => Object.values(Object.getOwnPropertyDescriptors(one)));
    return {
      hooks: HOOKS.filter((hook) => classes.some((one) => Object.hasOwn(one, hook))),
      // eslint-disable-next-line @typescript-eslint/unbound-method -- only tested for
      hasGetters: members.some(({ get }) => get),
      hasData: members.some(({ enumerable, value }) => enumerable && typeof value !== "function"),
    };
  });
}

/** How an object prints, where we cannot look inside it or it has its own way. */
export function textOf(value: unknown): string {
  if (platform.inspectFully) return platform.inspectFully(value);
  const entries = (value as Partial<Headers>).entries;
  return typeof entries === "function"
    ? standIn([Object.fromEntries(entries.call(value))])
    : String(value);
}

function hookResult(object: object, hook: PropertyKey): unknown {
  if (hook === "toJSON") return (object as Date).toJSON();
  // eslint-disable-next-line @typescript-eslint/no-base-to-string -- it has its own
  return hook === INSPECT ? textOf(object) : String(object);
}

function* keysOf(object: object, limit: number, hasData: boolean): Generator<PropertyKey> {
  // Listing a long array's keys would make a string for each of them.
  if (Array.isArray(object) && object.length > limit) {
    for (let index = 0; index < limit; index++) yield index;
    return;
  }
  const keys = new Set<PropertyKey>(Reflect.ownKeys(object).slice(0, limit + 2));
  if (Array.isArray(object)) keys.delete("length");
  if (isError(object)) for (const key of ERROR_KEYS) if (key in object) keys.add(key);
  if (hasData) for (const key in object) keys.add(key);
  yield* keys;
}

function* itemsOf(object: object): Generator<Entry> {
  const kind = kindOf(object);
  if (kind !== "Map" && kind !== "Set") return;
  for (const [key, value] of (object as Map<unknown, unknown>).entries()) {
    yield kind === "Map"
      ? { kind: "entry", key, value }
      : { kind: "member", key: undefined, value };
  }
}

/** Reads each getter once, and lists at most `limit` entries. */
export function contentsOf(object: object, limit: number): Contents {
  const { hooks, hasGetters, hasData } = lineageOf(object);
  const own = HOOKS.filter(
    (hook) => typeof Object.getOwnPropertyDescriptor(object, hook)?.value === "function",
  );
  const cut = Array.isArray(object) && object.length > limit;
  const contents: Contents = { entries: [], cut, unsafe: hasGetters || hasData };
  const add = (entry: Entry): boolean => {
    if (contents.entries.length < limit) contents.entries.push(entry);
    else contents.cut = true;
    return contents.entries.at(-1) === entry;
  };

  for (const key of keysOf(object, limit, hasData)) {
    if (!(key in object) || (own as PropertyKey[]).includes(key)) continue;
    // eslint-disable-next-line @typescript-eslint/unbound-method -- only tested for
    const { get, enumerable } = Object.getOwnPropertyDescriptor(object, key) ?? {};
    const ofError = isError(object) && ERROR_KEYS.includes(key as string);
    const hidden = !(enumerable ?? !ofError);
    if (get) contents.unsafe = true;
    if (get && hidden && !ofError) continue;
    if (!add({ kind: "property", key, value: attempt(() => Reflect.get(object, key)), hidden }))
      break;
  }
  for (const entry of itemsOf(object)) if (!add(entry)) break;
  for (const hook of new Set([...hooks, ...own])) {
    contents.unsafe = true;
    contents.entries.push({
      kind: "hook",
      key: hook,
      value: attempt(() => hookResult(object, hook)),
    });
  }
  return contents;
}

/** An object of the same class with nothing in it. */
export function emptyLike(object: object): object {
  const kind = kindOf(object);
  const makers: Partial<Record<string, () => object>> = {
    Array: () => [],
    Map: () => new Map(),
    Set: () => new Set(),
  };
  const blank = isError(object) ? new Error() : (makers[kind]?.() ?? {});
  Reflect.deleteProperty(blank, "stack");
  if (lineageOf(object).hasData) return blank;
  return Object.setPrototypeOf(blank, Object.getPrototypeOf(object) as object | null) as object;
}
