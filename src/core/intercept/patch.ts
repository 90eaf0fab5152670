import { platform } from "../../platform/platform";
import { getOrCreate } from "../../support/maps";
import { shared } from "../../support/shared";

export type Method = (this: unknown, ...args: unknown[]) => unknown;

/** One replacement of one method. Patches on a method stack, and come off in any order. */
export interface Patch {
  readonly target: object;
  readonly key: string;
  readonly entry: Method;
  /** The method beneath this one. */
  next: Method | undefined;
  saved: PropertyDescriptor | undefined;
  removed: boolean;
}

const registry = shared("patches", () => ({
  stacks: new WeakMap<object, Map<string, Patch[]>>(),
  byEntry: new WeakMap<object, Patch>(),
  listenedTo: new WeakMap<object, Method>(),
}));

/** The live patches on a method, from the lowest up. */
export function stackOf(target: object, key: string): Patch[] {
  const byKey = getOrCreate(registry().stacks, target, () => new Map());
  return getOrCreate(byKey, key, () => []);
}

export function patchOf(value: unknown): Patch | undefined {
  return registry().byEntry.get(value as object);
}

export function isPatched(target: object, key: string): boolean {
  return stackOf(target, key).length > 0;
}

/** Whether a call that this patch passes on will meet no other patch. */
export function isLowest(patch: Patch): boolean {
  return !patchOf(patch.next) && stackOf(patch.target, patch.key)[0] === patch;
}

const builtIns = new WeakMap<object, boolean>();

/** Native and bound functions have none, and neither has a Proxy around any function. */
export const hasSource = (method: object): boolean =>
  !/\{\s*\[native code\]\s*\}$/.test(Function.prototype.toString.call(method));

/** The consoles of Node, Jest, Vitest and browsers have native or bound methods; wrappers do not. */
export function isBuiltIn(value: unknown): boolean {
  if (typeof value !== "function") return false;
  return getOrCreate(builtIns, value, () => !hasSource(value) && !platform.isProxy?.(value));
}

function put(target: object, key: string, value: unknown): void {
  const exists = Object.getOwnPropertyDescriptor(target, key);
  Object.defineProperty(
    target,
    key,
    exists?.writable ? { value } : { value, writable: true, configurable: true },
  );
}

function putBack({ target, key, saved }: Pick<Patch, "target" | "key" | "saved">): void {
  if (saved) Reflect.defineProperty(target, key, saved);
  else Reflect.deleteProperty(target, key);
}

/** Replaces a method for a moment, if the object has it. Returns the function that puts it back. */
export function wrapMethod(
  target: object,
  key: string,
  wrap: (method: Method) => Method,
): () => void {
  const saved = Object.getOwnPropertyDescriptor(target, key);
  // Not read from the object itself, which may be a proxy that answers for the method.
  const method: unknown = saved
    ? saved.value
    : Reflect.get(Object.getPrototypeOf(target) ?? {}, key);
  const value = typeof method === "function" && wrap(method as Method);
  if (
    !value ||
    !Reflect.defineProperty(
      target,
      key,
      saved ? { value } : { value, configurable: true, writable: true },
    )
  )
    return () => undefined;
  return () => putBack({ target, key, saved });
}

/**
 * Gives each call of a method to `listener`, beneath the patches and stubs that come later. Returns
 * the function that stops it, which leaves those in place.
 */
export function listenOn(
  target: object,
  key: string,
  listener: (pass: () => unknown, args: unknown[]) => unknown,
): () => void {
  let live: typeof listener | undefined = listener;
  let wrapper: Method | undefined;
  const undo = wrapMethod(target, key, (method) => {
    wrapper = function (...args) {
      if (live) return live(() => method.apply(this, args), args);
      stop();
      return method.apply(this, args);
    };
    registry().listenedTo.set(wrapper, method);
    return Object.defineProperty(wrapper, "name", { value: method.name });
  });
  const stop = (): void => {
    live = undefined;
    if (Reflect.get(target, key) === wrapper) undo();
  };
  return stop;
}

export function withoutListener<T>(method: T): T {
  const inner = registry().listenedTo.get(method as object) as T | undefined;
  return inner ? withoutListener(inner) : method;
}

/** Whether `value` shows that a wrapper beneath the patch was undone, taking the patch with it. */
function wasUndoneFromBeneath(patch: Patch, value: unknown): boolean {
  if (value === patch.entry) return false;
  const other = patchOf(value);
  if (other) return !other.removed;
  // A method that was inherited, as a stream's `write` is, had no wrapper on it.
  const isListener = withoutListener(patch.next) !== patch.next;
  const coversWrapper = patch.saved !== undefined && !isListener && !isBuiltIn(patch.next);
  // A bound copy of our own function looks native too.
  return (
    coversWrapper && isBuiltIn(value) && (value as Method).name !== `bound ${patch.entry.name}`
  );
}

/** Takes off a removed patch that someone else saved and has since put back. */
export function removeStale(target: object, key: string): void {
  for (let stale; (stale = patchOf(Reflect.get(target, key)))?.removed;) {
    if (stale.target !== target || stale.key !== key) return;
    const top = stackOf(target, key).at(-1);
    if (top) Reflect.set(target, key, top.entry);
    else putBack(stale);
    if (Reflect.get(target, key) === stale.entry) return;
  }
}

function install(patch: Patch): void {
  const { target, key } = patch;
  const current: unknown = Reflect.get(target, key);
  patch.saved = Object.getOwnPropertyDescriptor(target, key);
  patch.next = typeof current === "function" ? (current as Method) : undefined;
  put(target, key, patch.entry);
}

/** Throws, and changes nothing, where the property cannot be replaced. */
export function addPatch(target: object, key: string, entry: Method): Patch {
  removeStale(target, key);
  const patch: Patch = { target, key, entry, next: undefined, saved: undefined, removed: false };
  install(patch);
  stackOf(target, key).push(patch);
  registry().byEntry.set(entry, patch);
  return patch;
}

/** Whatever someone else put directly on top of the patch comes off with it. */
export function removePatch(patch: Patch): void {
  if (patch.removed) return;
  const stack = stackOf(patch.target, patch.key);
  const index = stack.indexOf(patch);
  const above = stack[index + 1];
  const onTop: unknown = above ? above.next : Reflect.get(patch.target, patch.key);
  const undone = wasUndoneFromBeneath(patch, onTop);
  stack.splice(index, 1);
  patch.removed = true;
  if (undone) return;
  if (!above) return putBack(patch);
  above.saved = patch.saved;
  above.next = patch.next;
}

/**
 * Puts a patch back in place if it went when a wrapper beneath it was undone. `restored` says that
 * one just was, for a console whose own methods are not native.
 */
export function reinstall(patch: Patch, restored = false): void {
  const current: unknown = Reflect.get(patch.target, patch.key);
  if (current === patch.entry || stackOf(patch.target, patch.key).at(-1) !== patch) return;
  if (restored || wasUndoneFromBeneath(patch, current)) install(patch);
}
