// What a baseline holds: an entry for each test file, with a line for each kind of message.

import { visible } from "../support/text";

/** Which shaper made a line's shape. */
export type Format = 1 | 2 | 3;

export const LATEST = 3;

export interface Kind {
  readonly format: Format;
  readonly level: string;
  readonly shape: string;
}

/** How many calls of one kind a test file is allowed. */
export interface Line extends Kind {
  readonly count: number;
}

export interface Entry {
  readonly lines: readonly Line[];
  /** The tests that did not run when these were counted. */
  readonly skipped: readonly string[];
}

/** The entries, by the names of their test files. */
export type Baseline = Map<string, Entry>;

export const keyOf = ({ format, level, shape }: Kind): string => `${format} ${level} ${shape}`;

export const isOld = ({ format }: Kind): boolean => format !== LATEST;

export const linesOf = (baseline: Baseline): Line[] =>
  [...baseline.values()].flatMap(({ lines }) => lines);

/** A test stays listed only while it has run in none of the runs that were counted. */
export function joinSkipped(lists: readonly (readonly string[])[]): string[] {
  const sets = lists.map((list) => new Set(list));
  return [...(sets[0] ?? [])].filter((test) => sets.every((set) => set.has(test)));
}

/** An entry's name, safe to print. GitHub Actions obeys a line that starts with two colons. */
export const shownName = (name: string): string =>
  visible(name)
    .replaceAll("\n", "\\n")
    .replace(/^(?=\s*::)/, "./");
