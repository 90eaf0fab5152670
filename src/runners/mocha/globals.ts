import type { Method } from "../../core/intercept/patch";
import { platform } from "../../platform/platform";
import { loadedModules } from "../../platform/require";

// The parts of Mocha's classes that we use. private-names.json lists those that are not its API.

export interface MochaSuite {
  parent?: MochaSuite;
  file?: string;
  ctx: object;
  eachTest(action: (test: Runnable) => void): void;
  getHooks(kind: "afterAll"): Runnable[];
}

/** A test or a hook. */
export interface Runnable {
  title: string;
  file?: string;
  parent: MochaSuite;
  /** Set once it has called `this.skip()`. */
  pending: boolean;
  fullTitle(): string;
  /** 0 where it has no limit. */
  timeout(): number;
  run(done: (error?: unknown) => void): void;
}

export interface MochaRunner {
  suite: MochaSuite;
  fail(runnable: Runnable, error: unknown): void;
  emit: Method;
  run: Method;
}

export interface MochaOptions {
  isWorker?: boolean;
  watch?: boolean;
}

export interface Mocha {
  prototype: { loadFilesAsync: Method; version?: string };
  Hook: new (title: string, action: () => void) => Runnable;
  Runnable: { prototype: Runnable };
  Runner: { prototype: MochaRunner };
  Suite: { prototype: MochaSuite & { emit: Method } };
}

/** The copy of Mocha that this process has loaded, if any. Another copy would be of no use. */
export function findMocha(): Mocha | undefined {
  if (!platform.hasProcess) return undefined;
  const modules = loadedModules();
  const path = Object.keys(modules).find((one) => /[\\/]mocha[\\/]lib[\\/]mocha\.c?js$/.test(one));
  return path ? (modules[path]!.exports as Mocha) : undefined;
}
