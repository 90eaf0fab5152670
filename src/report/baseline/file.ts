import { mkdirSync, readFileSync, rmdirSync } from "node:fs";
import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { isRecord } from "../../core/support/kinds";
import { CONSOLE_LEVELS } from "../../core/call/levels";
import { COUNT, show } from "../../core/support/misuse";
import { excerpt } from "../../core/support/text";
import { writeJson } from "../files";
import { byName } from "../tally";

const VERSION = 1;
const LOCK_ATTEMPTS = 100;

/** What one test file is allowed. */
export interface Allowance {
  /** By level, then by normalised message. */
  readonly counts: Map<string, Map<string, number>>;
  /** The tests that did not run when these were counted. */
  readonly skipped: readonly string[];
}

export type Baseline = Map<string, Allowance>;

function decode(bytes: Buffer): string {
  // JSON starts with an ASCII character, so UTF-16 shows even without a byte-order mark.
  const little = bytes[0] === 0xff || (bytes[0] !== 0 && bytes[1] === 0);
  const big = bytes[0] === 0xfe || bytes[0] === 0;
  const encoding = little ? "utf-16le" : big ? "utf-16be" : "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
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

function parseAllowance(file: string, value: unknown): Allowance {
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
    if (!CONSOLE_LEVELS.some((level) => level === key))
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
  if (typeof version === "number" && version > VERSION) {
    throw new Error(
      `has version ${version}, but this release reads up to ${VERSION}. Upgrade mock-console-kit`,
    );
  }
  if (version !== VERSION) corrupt(`its version is ${show(version)}`);
  return new Map(
    entriesOf(files, '"files"').map(([file, value]) => [file, parseAllowance(file, value)]),
  );
}

/** Undefined where there is no such file. */
export function readBaseline(path: string): Baseline | undefined {
  try {
    return parse(decode(readFileSync(path)));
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

function write(path: string, baseline: Baseline): void {
  const files = sorted(baseline, ({ counts, skipped }) => ({
    ...sorted(counts, (byMessage) => sorted(byMessage, (count) => count)),
    ...(skipped.length > 0 && { skipped: skipped.toSorted(byName) }),
  }));
  writeJson(path, { version: VERSION, files });
}

async function lock(path: string): Promise<void> {
  for (let attempt = 0; attempt < LOCK_ATTEMPTS; attempt++) {
    try {
      return mkdirSync(path);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
      await sleep(50);
    }
  }
  throw new Error(`another run holds ${path}. If none is running, delete it`);
}

/** Reads, changes and writes under a lock, since shards may finish at the same moment. */
export async function changeBaseline(
  path: string,
  change: (baseline: Baseline) => void,
): Promise<void> {
  mkdirSync(dirname(path), { recursive: true });
  await lock(`${path}.lock`);
  try {
    const baseline = readBaseline(path) ?? new Map<string, Allowance>();
    change(baseline);
    write(path, baseline);
  } finally {
    rmdirSync(`${path}.lock`);
  }
}
