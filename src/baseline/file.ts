import { LEVELS } from "../core/call/levels";
import { isRecord } from "../support/kinds";
import { groupBy } from "../support/maps";
import { COUNT, show } from "../support/misuse";
import { excerpt } from "../support/text";
import { platform } from "../platform/platform";
import { makeFolderFor, targetOf, writeJson } from "../platform/files";
import { byName, totalOf } from "./counter";
import { type Baseline, type Entry, type Format, isOld, LATEST, type Line } from "./lines";
import { underLock } from "./lock";

/** The keys under which an entry of the latest format has its old lines. */
const OLD_FORMATS = new Map<string, Format>([
  ["format 1", 1],
  ["format 2", 2],
]);

function decode(bytes: Uint8Array): string {
  // JSON starts with an ASCII character, so UTF-16 shows even without a byte-order mark.
  const little = bytes[0] === 0xff || (bytes[0] !== 0 && bytes[1] === 0);
  const big = bytes[0] === 0xfe || bytes[0] === 0;
  const encoding = little ? "utf-16le" : big ? "utf-16be" : "utf-8";
  const Decoder = platform.TextDecoder;
  try {
    return new Decoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new Error("is neither UTF-8 nor UTF-16. Save it as UTF-8");
  }
}

function corrupt(problem: string): never {
  throw new Error(
    `is corrupt: ${problem}. Restore it from version control, or delete and update it`,
  );
}

function entriesOf(value: unknown, what: string): [string, unknown][] {
  return isRecord(value)
    ? Object.entries(value)
    : corrupt(`${what} is ${show(value)}, not an object`);
}

function parseLevel(format: Format, level: string, value: unknown, file: string): Line[] {
  if (!LEVELS.some((one) => one === level)) corrupt(`${show(level)} in ${file} is not a level`);
  return entriesOf(value, `${show(level)} in ${file}`).map(([shape, count]) =>
    COUNT[1](count)
      ? { format, level, shape, count: count as number }
      : corrupt(`the count of ${show(shape)} is ${show(count)}`),
  );
}

const isNames = (value: unknown): value is string[] =>
  Array.isArray(value) && value.every((name) => typeof name === "string");

function parseEntry(version: Format, value: unknown, file: string): Entry {
  const { skipped = [], ...rest } = Object.fromEntries(entriesOf(value, file));
  if (!isNames(skipped)) corrupt(`"skipped" in ${file} is not a list of names`);
  const lines = Object.entries(rest).flatMap(([key, item]) => {
    const old = OLD_FORMATS.get(key);
    if (!old) return parseLevel(version, key, item, file);
    const levels = entriesOf(item, `${show(key)} in ${file}`);
    return levels.flatMap(([level, shapes]) => parseLevel(old, level, shapes, file));
  });
  return { lines: lines.filter(({ count }) => count), skipped };
}

function parse(text: string): Baseline {
  if (/^(<{7}|={7}|>{7})/m.test(text)) {
    throw new Error("has merge conflict markers. Keep either side, then update it");
  }
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    corrupt((error as Error).message);
  }
  const { version, files } = Object.fromEntries(entriesOf(json, "its content"));
  if (typeof version === "number" && version > LATEST) {
    throw new Error(
      `has version ${version}, but this release reads up to ${LATEST}. Upgrade mock-console-kit`,
    );
  }
  if (version !== 1 && version !== 2 && version !== 3) corrupt(`its version is ${show(version)}`);
  const entries = entriesOf(files, '"files"');
  return new Map(entries.map(([file, value]) => [file, parseEntry(version, value, show(file))]));
}

function refusal(name: string, problem: string, cause: unknown): Error {
  return new Error(`The baseline ${name} ${problem}. It has not been changed.`, { cause });
}

/** `name` is what an error calls it. */
export function decodeBaseline(bytes: Uint8Array, name: string): Baseline {
  try {
    return parse(decode(bytes));
  } catch (error) {
    throw refusal(name, excerpt((error as Error).message.replace(/\s+/g, " "), 500), error);
  }
}

/** Undefined where there is no such file. */
export function readBaseline(
  path: string,
  read: (path: string) => Uint8Array = platform.files!.readFileSync,
): Baseline | undefined {
  let bytes: Uint8Array;
  try {
    bytes = read(path);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === "ENOENT") return undefined;
    throw refusal(path, `cannot be read: ${message}`, error);
  }
  return decodeBaseline(bytes, path);
}

function sorted<T>(map: Map<string, T>, convert: (value: T) => unknown): Record<string, unknown> {
  const entries = [...map].sort(([a], [b]) => byName(a, b));
  return Object.fromEntries(entries.map(([key, value]) => [key, convert(value)]));
}

function levelsJson(lines: readonly Line[]): object {
  const shapesOf = (some: Line[]): Map<string, Line[]> => groupBy(some, ({ shape }) => shape);
  const levels = groupBy(lines, ({ level }) => level);
  return sorted(levels, (some) => sorted(shapesOf(some), totalOf));
}

function entryJson(entry: Entry): object {
  const lines = entry.lines.filter(({ count }) => count);
  const old = groupBy(lines.filter(isOld), ({ format }) => `format ${format}`);
  return {
    ...levelsJson(lines.filter((line) => !isOld(line))),
    ...sorted(old, levelsJson),
    ...(entry.skipped.length > 0 && { skipped: entry.skipped.toSorted(byName) }),
  };
}

const jsonOf = (baseline: Baseline): object => ({
  version: LATEST,
  files: sorted(baseline, entryJson),
});

/** Runs that reach one file through different links must take the same lock. */
function locked<T>(path: string, action: () => T): T {
  const target = targetOf(path);
  makeFolderFor(target);
  return underLock(target, action);
}

export function writeBaseline(path: string, baseline: Baseline): void {
  locked(path, () => writeJson(path, jsonOf(baseline)));
}

/** Reads, changes and writes under a lock. A file in which nothing changes is left as it is. */
export function changeBaseline<T>(path: string, change: (baseline: Baseline) => T): T {
  return locked(path, () => {
    const found = readBaseline(path);
    const baseline: Baseline = new Map(found);
    const result = change(baseline);
    const textOf = (entry: Entry | undefined): string => JSON.stringify(entry && entryJson(entry));
    const isKept = ([name, entry]: [string, Entry]): boolean =>
      found!.get(name) === entry || textOf(found!.get(name)) === textOf(entry);
    if (found?.size !== baseline.size || ![...baseline].every(isKept))
      writeJson(path, jsonOf(baseline));
    return result;
  });
}
