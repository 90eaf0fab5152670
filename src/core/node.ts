import type * as AsyncHooks from "node:async_hooks";
import type * as NodeConsole from "node:console";
import type * as Fs from "node:fs";
import type * as Util from "node:util";

interface Builtins {
  async_hooks: typeof AsyncHooks;
  console: typeof NodeConsole;
  fs: typeof Fs;
  util: typeof Util;
}

const host = (globalThis as { process?: Partial<NodeJS.Process> }).process;

/** A Node module, or undefined in a browser. There is no import here for a bundler to trip on. */
export function builtin<Name extends keyof Builtins>(name: Name): Builtins[Name] | undefined {
  return host?.getBuiltinModule?.(name);
}

export function environmentVariable(name: string): string | undefined {
  return host?.env?.[name];
}
