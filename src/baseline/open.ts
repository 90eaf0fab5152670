import { platform } from "../platform/platform";
import type { Volatile } from "../shapes/shaper";
import { Allowances } from "./allowances";
import { readBaseline } from "./file";
import type { Baseline } from "./lines";
import { findBaseline, namerOf, rootOf } from "./place";
import { type BaselineSettings, VARIABLE } from "./settings";

/** How a browser, which has no files, gets at the baseline. */
interface Served {
  readonly readFile: (path: string) => Uint8Array;
  readonly testPath: string;
}

export const pathOf = ({ rootDir, file, mode }: BaselineSettings): string =>
  findBaseline(rootDir, file, mode === "update");

/** Throws for a baseline that cannot be used. `earlier` is the same one, before a prune changed it. */
export function openBaseline(
  settings: BaselineSettings,
  { served, earlier }: { served?: Served; earlier?: Allowances } = {},
): Allowances {
  const { mode, rootDir } = settings;
  const path = pathOf(settings);
  const found = readBaseline(path, served?.readFile);
  if (!found && mode !== "update") {
    const condition = served ? `, and "mock-console-kit/reporter" in the reporters` : "";
    throw new Error(
      `The baseline ${path} does not exist. To create it, run the tests once with ${VARIABLE}=update${condition}.`,
    );
  }
  const baseline: Baseline = new Map(found);
  const root = rootOf(path, baseline.keys(), rootDir, served?.testPath);
  const place = { path, root, nameOf: namerOf(root, baseline.keys(), rootDir) };
  // The result is kept for long, and an object from a test file's sandbox would keep that alive.
  const volatile = JSON.parse(JSON.stringify(settings.volatile)) as Volatile[];
  return new Allowances(baseline, place, volatile, earlier);
}

function stampOf(path: string): string {
  try {
    const { mtimeMs, size, ino } = platform.files!.statSync(path);
    return `${mtimeMs} ${size} ${ino}`;
  } catch (error) {
    // Reading it will say what is wrong.
    return String(error);
  }
}

const opened = new Map<string, { stamp: string; allowances: Allowances }>();

/** The same for a process that runs many test files: it reads the file again only after a change. */
export function openBaselineOnce(settings: BaselineSettings): Allowances {
  const key = JSON.stringify(settings);
  const known = opened.get(key);
  const stamp = stampOf(pathOf(settings));
  if (known?.stamp === stamp) return known.allowances;
  const earlier = settings.mode === "prune" ? known?.allowances : undefined;
  const allowances = openBaseline(settings, { earlier });
  opened.set(key, { stamp, allowances });
  return allowances;
}
