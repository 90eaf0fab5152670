// Where a baseline is and where its keys start, whichever folder the tests are run from.

import { platform } from "../platform/platform";
import { fromRoot } from "../platform/files";
import { pathWithin } from "../platform/paths";
import { readBaseline } from "./file";

const PROJECT = / \[.*\]$/;

/** The ` [name]` at the end of a key, or `""`. */
export const projectIn = (key: string): string => / \[[^\]]*\]$/.exec(key)?.[0] ?? "";

/** A path, and each folder above it. */
function upFrom(path: string): string[] {
  const above = path.replace(/[\\/][^\\/]*$/, "");
  return [path, ...(above !== path && /[\\/]/.test(above) ? upFrom(above) : [])];
}

export const isWithin = (path: string, folder: string): boolean =>
  pathWithin(folder, path) !== undefined;

const isSamePath = (one: string, other: string): boolean => pathWithin(one, other) === "";

const has = (folder: string, name: string): boolean =>
  platform.files?.existsSync(platform.resolvePath(folder, name)) ?? false;

/** Whether a key's test file is there. */
export const isPresent = (root: string, key: string): boolean =>
  has(root, key.replace(PROJECT, "")) || has(root, key);

/** A relative path that the run's root lacks is looked for above it, within the repository. */
export function findBaseline(rootDir: string, file: string, mayCreate: boolean): string {
  const own = fromRoot(rootDir, file);
  if (/^(<rootDir>|\.\.)/.test(file)) return own;
  let leftPackage = false;
  for (const folder of upFrom(rootDir)) {
    if (has(folder, file)) {
      const path = platform.resolvePath(folder, file);
      const isOurs = (key: string): boolean => isWithin(platform.resolvePath(folder, key), rootDir);
      // A package may be about to get a baseline of its own, with the same name.
      const foreign = mayCreate && leftPackage && ![...readBaseline(path)!.keys()].some(isOurs);
      return foreign ? own : path;
    }
    if (has(folder, ".git")) break;
    leftPackage ||= has(folder, "package.json");
  }
  return own;
}

/**
 * The folder that a baseline's keys start at: the one in which most of them are found. For a new
 * baseline it is the run's root or, if the file lies outside that, the package that holds both.
 */
export function rootOf(
  path: string,
  keys: Iterable<string>,
  rootDir: string,
  /** The only file that a browser knows to be there. */
  testPath?: string,
): string {
  const common = upFrom(rootDir).find((folder) => isWithin(path, folder));
  const usual = common && has(common, "package.json") ? common : rootDir;
  const names = [...keys].filter(Boolean);
  const isRunning = (root: string, key: string): boolean =>
    testPath !== undefined &&
    isSamePath(platform.resolvePath(root, key.replace(PROJECT, "")), testPath);
  const found = (root: string): number =>
    names.filter((key) => isPresent(root, key) || isRunning(root, key)).length;
  let best = { root: usual, count: -1 };
  for (const root of new Set([usual, ...upFrom(rootDir), ...upFrom(path).slice(1)])) {
    const count = found(root);
    if (count > best.count) best = { root, count };
    if (count * 2 >= names.length) break;
  }
  return best.root;
}

/** Gives a test file's key. The path of the run's own folder stands for the code of no test file. */
export type Namer = (path: string, project: string | undefined) => string;

export function namerOf(root: string, keys: Iterable<string>, rootDir: string): Namer {
  const isHome = (folder: string): boolean => isWithin(root, folder) || has(folder, "package.json");
  const isInRun = (key: string): boolean => isWithin(platform.resolvePath(root, key), rootDir);
  // A package that is run by itself does not know the name that the whole run gives it.
  const projects = new Set(isWithin(root, rootDir) ? [] : [...keys].filter(isInRun).map(projectIn));
  const usual = projects.size === 1 ? [...projects].join() : "";
  return (path, project) => {
    const owner = isSamePath(path, rootDir) ? (upFrom(rootDir).find(isHome) ?? path) : path;
    const key = pathWithin(root, owner) ?? platform.relativePath(owner, root);
    return key + (project ? ` [${project}]` : usual);
  };
}
