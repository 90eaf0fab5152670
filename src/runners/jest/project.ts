import type { Method } from "../../core/intercept/patch";
import { loadedModules } from "../../platform/require";
import type { Project } from "../runner";

/** The Jest project that is running this file. */
export interface JestProject extends Project {
  readonly id: string | undefined;
}

interface Runtime {
  _config: { id?: string; rootDir: string; displayName?: { name: string } };
  _globalConfig?: { rootDir: string };
  _coverageOptions?: { globalRootDir?: string };
}

type Cache = Record<string, { exports: { default?: { prototype: { requireModule?: Method } } } }>;

const RUNTIME = /[\\/]jest-runtime[\\/]build[\\/]index\.js$/;

/**
 * Jest tells a test file nothing of its project, but the runtime that loads its modules knows.
 * This sees that runtime as the receiver of one `require`. Where that fails, the project has no name.
 */
export function findProject(requireActual: (name: string) => unknown): JestProject {
  const cache = loadedModules() as Cache;
  const seen: Runtime[] = [];
  for (const path of Object.keys(cache).filter((key) => RUNTIME.test(key))) {
    const prototype = cache[path]!.exports.default?.prototype;
    const usual = prototype?.requireModule;
    if (!usual) continue;
    prototype.requireModule = function (...args) {
      seen.push(this as Runtime);
      return usual.apply(this, args);
    };
    try {
      requireActual("path");
    } finally {
      prototype.requireModule = usual;
    }
  }
  const { _config: config, _globalConfig: run, _coverageOptions: coverage } = seen[0] ?? {};
  if (!config) return { id: undefined, name: undefined, rootDir: process.cwd() };
  const rootDir = run?.rootDir ?? coverage?.globalRootDir ?? config.rootDir;
  return { id: config.id, name: config.displayName?.name, rootDir };
}
