// For browsers, package.json maps this module to an empty one. `/route` never reaches this file.
import * as modules from "node:module";

/** Only on Node. */
export function requireFrom(file: string): NodeJS.Require {
  return modules.createRequire(file);
}

/** Loads a package synchronously, from an ES module too. Only on Node. */
export function requirePackage<T>(name: string): T {
  return requireFrom(import.meta.url)(name) as T;
}

/**
 * Loads one of our own files, which all lie side by side, with Node's loader in the place of Jest's.
 * Node compiles it once for all test files, and `resetModules` and module mocks do not reach it.
 */
export function requireOutsideSandbox<T>(path: string): T {
  // Jest hands out a subclass of Node's own.
  const outer = Object.getPrototypeOf(modules.Module) as Partial<typeof modules>;
  return (outer.createRequire ?? modules.createRequire)(import.meta.url)(path) as T;
}

/** Node's own cache of CommonJS modules, by path. Jest's sandbox shows it too. */
export function loadedModules(): Record<string, { exports: unknown }> {
  return requirePackage<{ _cache?: Record<string, { exports: unknown }> }>("module")._cache ?? {};
}
