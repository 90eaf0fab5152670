import { LEVELS } from "../core/call/levels";
import { isRecord } from "../support/kinds";
import { COUNT, show } from "../support/misuse";
import { excerpt } from "../support/text";
import { platform } from "../platform/platform";
import { makeFolderFor, writeJson } from "../platform/files";
import { type Format, LATEST } from "../shapes/old/shaper";
import { byName } from "./tally";
import { underLock } from "./lock";

/** What one test file is allowed. */
export interface Allowance {
  /** By level, then by shape. */
  readonly counts: Map<string, Map<string, number>>;
  /** The tests that did not run when these were counted. */
  readonly skipped: readonly string[];
}

export interface Baseline {
  /** Which shapes it holds. The JSON has the same form in every format. */
  version: Format;
  files: Map<string, Allowance>;
}

export const emptyBaseline = (): Baseline => ({ version: LATEST, files: new Map() });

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

export function parseAllowance(file: string, value: unknown): Allowance {
  const counts: Allowance["counts"] = new Map();
  let skipped: string[] = [];
  for (const [key, item] of entriesOf(value, show(file))) {
    if (
      key === "skipped" &&
      Array.isArray(item) &&
      item.every((name) => typeof name === "string")
    ) {
      skipped = item;
      continue;
    }
    if (!LEVELS.some((level) => level === key))
      corrupt(`${show(key)} in ${show(file)} is not a level`);
    const entries = entriesOf(item, `${show(key)} in ${show(file)}`);
    const [message, count] = entries.find(([, one]) => !COUNT[1](one)) ?? [];
    if (message !== undefined) corrupt(`the count of ${show(message)} is ${show(count)}`);
    counts.set(key, new Map(entries as [string, number][]));
  }
  return { counts, skipped };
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
  if (version !== 1 && version !== 2) corrupt(`its version is ${show(version)}`);
  const entries = entriesOf(files, '"files"');
  return {
    version,
    files: new Map(entries.map(([file, value]) => [file, parseAllowance(file, value)])),
  };
}

/** Undefined where there is no such file. */
export function readBaseline(
  path: string,
  read: (path: string) => Uint8Array = platform.files!.readFileSync,
): Baseline | undefined {
  try {
    return parse(decode(read(path)));
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === "ENOENT") return undefined;
    const problem = code ? `cannot be read: ${message}` : excerpt(message, 500);
    throw new Error(`The baseline ${path} ${problem}. It has not been changed.`, { cause: error });
  }
}

function sorted<T>(map: Map<string, T>, convert: (value: T) => unknown): Record<string, unknown> {
  const entries = [...map].sort(([a], [b]) => byName(a, b));
  return Object.fromEntries(entries.map(([key, value]) => [key, convert(value)]));
}

/** An allowance as the file holds it. */
export function allowanceJson({ counts, skipped }: Allowance): object {
  return {
    ...sorted(counts, (byShape) => sorted(byShape, (count) => count)),
    ...(skipped.length > 0 && { skipped: skipped.toSorted(byName) }),
  };
}

const jsonOf = ({ version, files }: Baseline): object => ({
  version,
  files: sorted(files, allowanceJson),
});

/** Reads, changes and writes under a lock. A file in which nothing changes is left as it is. */
export function changeBaseline<T>(path: string, change: (baseline: Baseline) => T): T {
  makeFolderFor(path);
  return underLock(path, () => {
    const found = readBaseline(path);
    const before = found && JSON.stringify(jsonOf(found));
    const baseline = found ?? emptyBaseline();
    const result = change(baseline);
    const json = jsonOf(baseline);
    if (JSON.stringify(json) !== before) writeJson(path, json);
    return result;
  });
}
