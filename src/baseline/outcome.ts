// What a run has found and done, as the reporter's JSON has it. docs/reporter.md documents each field.

import type { Format } from "./lines";

export interface Difference {
  readonly file: string;
  readonly level: string;
  /** The shape. */
  readonly message: string;
  readonly allowed: number;
  readonly count: number;
  readonly example?: string;
  readonly sources: readonly string[];
  /** For a message that this file's entry lacks: how many other entries have it. */
  readonly elsewhere?: number;
  /** For a known message that is not allowed: a rule that would match it. */
  readonly rule?: string;
}

/** An old line, and the new ones in its place. `allowed` is 0 for a line that was another entry's. */
export interface Conversion extends Pick<Difference, "file" | "level" | "message" | "allowed"> {
  readonly into: readonly { message: string; count: number }[];
}

/** A message that fills many entries, and the rule that would replace them. */
export interface Widespread {
  readonly level: string;
  /** The shape. */
  readonly message: string;
  readonly entries: number;
  readonly rule: string;
}

export interface Outcome {
  readonly file: string;
  /** Whether `more` was accepted. */
  readonly updated: boolean;
  readonly pruned: boolean;
  /** The oldest format that a line has after the run. */
  readonly format: Format;
  /** The same before the run, if it was older. */
  readonly migratedFrom?: Format;
  /** Whether the run has used an old line that is still there. */
  readonly usedOldLines: boolean;
  readonly more: readonly Difference[];
  readonly fewer: readonly Difference[];
  readonly renamed: readonly { file: string; from: string }[];
  readonly converted: readonly Conversion[];
  /** After an update. */
  readonly widespread?: readonly Widespread[];
}
