import { INTERNALS_VERSION } from "../support/shared";
import { platform } from "../platform/platform";
import type { Format } from "../shapes/old/shaper";
import {
  type Allowance,
  allowanceJson,
  type Baseline,
  emptyBaseline,
  parseAllowance,
  readBaseline,
} from "./file";
import { rootOf } from "./place";
import { type BaselineSettings, refuseMissing } from "./settings";

/** A baseline as it was at one moment. */
export interface Snapshot {
  readonly format: Format;
  /** The folder that its keys and its shapes' paths start at. */
  readonly root: string;
  entry(name: string): Allowance | undefined;
  entries(): ReadonlyMap<string, Allowance>;
}

export function snapshotOf({ version, files }: Baseline, root: string): Snapshot {
  return { format: version, root, entry: (name) => files.get(name), entries: () => files };
}

/** How a browser, which has no files, gets at the baseline. */
interface Served {
  readonly readFile: (path: string) => Uint8Array;
  readonly testPath: string;
}

/** Throws for a baseline that cannot be used. */
export function readSnapshot(
  { path, mode }: BaselineSettings,
  rootDir: string,
  served?: Served,
): Snapshot {
  const baseline =
    readBaseline(path, served?.readFile) ??
    (mode === "update"
      ? emptyBaseline()
      : refuseMissing(path, served && `, and "mock-console-kit/reporter" in the reporters`));
  return snapshotOf(baseline, rootOf(path, baseline.files.keys(), rootDir, served?.testPath));
}

function stampOf(path: string): string | undefined {
  try {
    const { mtimeMs, size, ino } = platform.files!.statSync(path);
    return `${mtimeMs} ${size} ${ino} `;
  } catch {
    // Reading it will say what is wrong.
    return undefined;
  }
}

function entryIn(line: string): [string, Allowance] {
  const [name, json] = JSON.parse(line) as [string, unknown];
  return [name, parseAllowance(name, json)];
}

/**
 * The same for a process that runs many test files. The file is read and checked once, and kept on
 * `host` as a line for each entry: a string, unlike an object, does not keep the sandbox that made
 * it alive.
 */
export function cachedSnapshot(
  settings: BaselineSettings,
  rootDir: string,
  host: object,
): Snapshot {
  const key = Symbol.for(`mock-console-kit/${INTERNALS_VERSION} ${settings.path} from ${rootDir}`);
  const stamp = stampOf(settings.path);
  const text = Reflect.get(host, key) as string | undefined;
  if (!stamp || !text?.startsWith(stamp)) {
    const fresh = readSnapshot(settings, rootDir);
    const lines = [
      [fresh.format, fresh.root],
      ...[...fresh.entries()].map(([name, allowance]) => [name, allowanceJson(allowance)]),
    ].map((line) => `${JSON.stringify(line)}\n`);
    Object.defineProperty(host, key, { value: stamp + lines.join(""), configurable: true });
    return fresh;
  }

  const lineAt = (start: number): string => text.slice(start, text.indexOf("\n", start));
  const [format, root] = JSON.parse(lineAt(stamp.length)) as [Format, string];
  let all: Map<string, Allowance> | undefined;
  return {
    format,
    root,
    entry(name) {
      const start = text.indexOf(`\n[${JSON.stringify(name)},`);
      return start < 0 ? undefined : entryIn(lineAt(start + 1))[1];
    },
    entries: () => (all ??= new Map(text.split("\n").slice(1, -1).map(entryIn))),
  };
}
