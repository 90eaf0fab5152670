import type { Method } from "../../core/intercept/patch";
import { platform } from "../../platform/platform";
import { loadedModules } from "../../platform/require";

// The parts of Mocha's classes that we use.

export interface MochaSuite {
  root: boolean;
  parent?: MochaSuite;
  file?: string;
  ctx: object;
  eachTest(action: (test: Runnable) => void): void;
}

/** A test or a hook. */
export interface Runnable {
  type: "test" | "hook";
  title: string;
  originalTitle?: string;
  file?: string;
  parent: MochaSuite;
  ctx: object;
  state?: string;
  fullTitle(): string;
  run(done: (error?: unknown) => void): void;
}

export interface MochaRunner {
  suite: MochaSuite;
  fail(runnable: Runnable, error: unknown): void;
  emit: Method;
  run: Method;
}

export interface Mocha {
  prototype: { loadFilesAsync: Method };
  Hook: new (title: string, action: () => void) => Runnable;
  Runnable: { prototype: Runnable };
  Runner: { prototype: MochaRunner };
  Suite: { prototype: { emit: Method } };
}

/** The copy of Mocha that this process has loaded, if any. Another copy would be of no use. */
export function findMocha(): Mocha | undefined {
  if (!platform.hasProcess) return undefined;
  const modules = loadedModules();
  const path = Object.keys(modules).find((one) => /[\\/]mocha[\\/]lib[\\/]mocha\.c?js$/.test(one));
  return path ? (modules[path]!.exports as Mocha) : undefined;
}
