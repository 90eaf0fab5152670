import type { Method } from "../../core/intercept/patch";
import { platform } from "../../platform/platform";
import { loadedModules } from "../../platform/require";
import { pathWithin } from "../../platform/paths";
import { fromRoot } from "../../platform/files";
import type { Project } from "../../run/runner";
import { jestGlobals } from "./globals";

/** The Jest project that is running this file. */
export interface JestProject extends Project {
  readonly id: string | undefined;
}

interface ProjectConfig {
  id?: string;
  rootDir: string;
  displayName?: { name: string };
}

interface GlobalConfig {
  rootDir: string;
  /** Folders, config files and inline configs. */
  projects: (string | Partial<ProjectConfig>)[];
}

type Cache = Record<string, { exports: { default?: { prototype: { requireModule?: Method } } } }>;

const RUNTIME = /[\\/]jest-runtime[\\/]build[\\/]index\.js$/;
const CONFIG_FILE = /[\\/][^\\/]+\.(?:[cm]?[jt]s|json)$/;

/** Sees the runtime that loads this file's modules as the receiver of one `require`. */
function findRuntime(requireActual: (name: string) => unknown): unknown {
  const cache = loadedModules() as Cache;
  const seen: unknown[] = [];
  for (const path of Object.keys(cache).filter((key) => RUNTIME.test(key))) {
    const prototype = cache[path]!.exports.default?.prototype;
    const usual = prototype?.requireModule;
    if (!usual) continue;
    prototype.requireModule = function (...args) {
      seen.push(this);
      return usual.apply(this, args);
    };
    try {
      requireActual("path");
    } finally {
      prototype.requireModule = usual;
    }
  }
  return seen[0];
}

/** Runs no getter. */
const fieldsOf = (holder: unknown): unknown[] =>
  typeof holder === "object" && holder
    ? Object.values(Object.getOwnPropertyDescriptors(holder)).map(({ value }) => value as unknown)
    : [];

/** The runtime's fields change their names, so a config is known by one of its public lists. */
function configIn<T>(runtime: unknown, list: string): T | undefined {
  const isConfig = (value: unknown): boolean => {
    const fields = Object(value) as Record<string, unknown>;
    return Object.hasOwn(fields, list) && typeof fields.rootDir === "string";
  };
  const near = fieldsOf(runtime);
  return (near.find(isConfig) ?? near.flatMap(fieldsOf).find(isConfig)) as T | undefined;
}

/** Whether more than one project without a name may have this test file. */
function hasRivals({ projects, rootDir }: GlobalConfig, testPath: string): boolean {
  const folders = projects.flatMap((one) => {
    if (typeof one === "string") return platform.resolvePath(rootDir, one.replace(CONFIG_FILE, ""));
    return one.displayName ? [] : fromRoot(rootDir, one.rootDir ?? ".");
  });
  // Config files that lie apart from their tests do not say which has which.
  return (
    (folders.filter((folder) => pathWithin(folder, testPath) !== undefined).length ||
      folders.length) > 1
  );
}

/** Jest tells a test file nothing of its project, but its runtime knows. */
export function findProject(requireActual: (name: string) => unknown): JestProject {
  const runtime = findRuntime(requireActual);
  const config = configIn<ProjectConfig>(runtime, "setupFilesAfterEnv");
  if (!config) return { id: undefined, name: undefined, rootDir: process.cwd(), unknown: true };
  const run = configIn<GlobalConfig>(runtime, "projects");
  const name = config.displayName?.name;
  const testPath = jestGlobals?.expect.getState().testPath ?? "";
  return {
    id: config.id,
    name,
    rootDir: (run ?? config).rootDir,
    sharesEntry: !name && (!run || hasRivals(run, testPath)),
  };
}
