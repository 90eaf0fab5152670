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

/** Node's own cache of CommonJS modules, by path. Jest's sandbox shows it too. */
export function loadedModules(): Record<string, { exports: unknown }> {
  return requirePackage<{ _cache?: Record<string, { exports: unknown }> }>("module")._cache ?? {};
}
