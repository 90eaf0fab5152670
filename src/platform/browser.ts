import type { Platform } from "./interface";
import { pathWithin } from "./paths";
import { portableFormat } from "./portable-format";

// Taken now, before a test can install fake timers.
const { setTimeout, clearTimeout } = globalThis;

const globals = globalThis as {
  process?: { env?: Partial<Record<string, string>>; stdout?: unknown };
  localStorage?: { getItem(key: string): unknown };
};

/** A browser, and any other engine without Node's modules. */
export const browserPlatform: Platform = {
  // An ES module on Node before 20.16 ends up here too.
  hasProcess: globals.process?.stdout !== undefined,
  TextDecoder: globalThis.TextDecoder,
  format: portableFormat,
  environmentVariable: (name) => globals.process?.env?.[name],
  storedValue(key) {
    try {
      return globals.localStorage?.getItem(key);
    } catch {
      // A sandboxed frame may not read it.
      return undefined;
    }
  },
  relativePath: (path, root) => (root && pathWithin(root, path)) || path,
  resolvePath: (root, path) =>
    /^(\w:)?\//.test(path) ? path : `${root}/${path.replace(/^\.\//, "")}`,
  startTimer(action, milliseconds) {
    const timer = setTimeout(action, milliseconds);
    return () => clearTimeout(timer);
  },
};
