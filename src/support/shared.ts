import { getOrCreate } from "./maps";

/**
 * Raise this whenever a shape in the store, or in a reporter's channel, changes. Two installed
 * releases with different numbers keep apart, and each treats the other as someone else's wrapper.
 */
export const INTERNALS_VERSION = 4;

const KEY = Symbol.for(`mock-console-kit/${INTERNALS_VERSION}`);

type Store = Map<string, unknown>;

function globalStore(): Store {
  const holder = globalThis as { [KEY]?: Store };
  if (!holder[KEY]) Object.defineProperty(holder, KEY, { value: new Map(), configurable: true });
  return holder[KEY] as Store;
}

/**
 * Declares state that every copy of this release in a realm sees, whether it came from another
 * entry, another module format or `jest.resetModules()`. Nothing is created until first use.
 */
export function shared<T>(name: string, create: () => T): () => T {
  // Reading a global is slow inside a test sandbox, so each copy looks only once.
  let value: T | undefined;
  return () => (value ??= getOrCreate(globalStore(), name, create) as T);
}
