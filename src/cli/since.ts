// What a baseline has gained and lost since a git revision.

import { realpathSync } from "node:fs";
import { basename, dirname, posix } from "node:path";
import { platform } from "../platform/platform";
import { byName } from "../baseline/counter";
import { decodeBaseline } from "../baseline/file";
import type { Baseline, Entry } from "../baseline/lines";
import { projectIn } from "../baseline/place";
import { conversionsIn, type Difference, differencesOf } from "./differences";
import { Revision } from "./git";

export interface Change {
  readonly file: string;
  readonly level: string;
  /** Null for the total of the lines that were converted. */
  readonly message: string | null;
  readonly before: number;
  readonly after: number;
}

export interface Since {
  readonly revision: string;
  readonly added: readonly Change[];
  readonly removed: readonly Change[];
  readonly renamed: readonly { file: string; from: string }[];
}

function changesIn(file: string, differences: readonly Difference[]): Change[] {
  const changeOf = (some: readonly Difference[], message: string | null): Change => ({
    file,
    level: some[0]!.kind.level,
    message,
    before: some.reduce((sum, { before }) => sum + before, 0),
    after: some.reduce((sum, { after }) => sum + after, 0),
  });
  const conversions = conversionsIn(differences);
  const converted = new Set(conversions.flat());
  return [
    ...conversions.map((some) => changeOf(some, null)),
    ...differences
      .filter((one) => !converted.has(one))
      .map((one) => changeOf([one], one.kind.shape)),
  ];
}

/** `formerKeys` gives the keys that an entry may have had, if its test file was renamed. */
export function compare(
  before: Baseline,
  after: Baseline,
  formerKeys: (key: string) => readonly string[],
): Omit<Since, "revision"> {
  // Each entry of the revision is used once, so that a rename cannot double what was allowed.
  const gone = new Set([...before.keys()].filter((key) => !after.has(key)));
  const renamed: { file: string; from: string }[] = [];
  const changes = [...after].flatMap(([file, entry]) => {
    const from = before.has(file) ? undefined : formerKeys(file).find((key) => gone.delete(key));
    if (from !== undefined) renamed.push({ file, from });
    return changesIn(file, differencesOf(before.get(from ?? file), entry));
  });
  const lost = [...gone].flatMap((key) =>
    changesIn(key, differencesOf(before.get(key), undefined)),
  );
  const all = [...changes, ...lost].sort((a, b) => byName(a.file, b.file));
  return {
    added: all.filter((one) => one.after > one.before),
    removed: all.filter((one) => one.after < one.before),
    renamed,
  };
}

/** `root` is the folder that the baseline's keys start at. */
export function since(name: string, baseline: Baseline, path: string, root: string): Since {
  // Git has a link's target, in the spelling that is on the disk.
  const real = realpathSync.native(path);
  const revision = new Revision(dirname(real), name);
  const { prefix } = revision;
  const formerPaths = revision.formerPaths();
  const formerPath = formerPaths.get(prefix + basename(real)) ?? prefix + basename(real);
  const bytes = revision.read(formerPath);
  const before = bytes ? decodeBaseline(bytes, `${name}:${formerPath}`) : new Map<string, Entry>();

  const toRoot = platform.relativePath(realpathSync.native(root), dirname(real));
  // A baseline that has moved has either left its keys' root behind, or taken it along.
  const roots = [prefix, posix.dirname(formerPath)].map((folder) => posix.join(folder, toRoot));
  const formerKeys = (key: string): string[] => {
    const project = projectIn(key);
    const from = formerPaths.get(posix.join(roots[0]!, key.slice(0, key.length - project.length)));
    return from ? roots.map((one) => posix.relative(`/${one}`, `/${from}`) + project) : [];
  };
  return { revision: name, ...compare(before, baseline, formerKeys) };
}
