import type { Completeness, Findings } from "../run/runner";
import type { Measurement } from "../baseline/measurement";
import type { BaselineSettings } from "../baseline/settings";
import type { Counted } from "./batch";
import type { Settings } from "./options";
import { type LogEntry, titleEntry } from "../failure/held-lines";

/** How much of its distinct messages and lines one test file may send. */
export const MAX_FILE_MEGABYTES = 50;

/** What the reporter asks of each test file. */
export interface Request {
  /** Whether to leave printing to the reporter. */
  readonly divert: boolean;
  /**
   * What the reporter may read of where a call came from, since each frame must be source-mapped:
   * the place of those under a heading of the watch's, each call's place, its caller too, or all.
   */
  readonly frames: "headed" | "place" | "caller" | "all";
  /** Whether to count each test's calls apart. */
  readonly tests: boolean;
}

function framesFor({ rules, groupRepeats, baseline }: Settings): Request["frames"] {
  if (rules.some(({ matcher }) => matcher.readsStack)) return "all";
  if (rules.some(({ matcher }) => matcher.needsContext)) return "caller";
  return rules.length || groupRepeats || baseline ? "place" : "headed";
}

export function requestFor(settings: Settings, divert: boolean): Request {
  return { divert, tests: settings.byFile, frames: framesFor(settings) };
}

export interface Line extends LogEntry {
  /** An index into `counted`. */
  readonly call: number;
  /** Whose held output the line belongs to. */
  readonly title?: string;
  /** The runner's id of the test that it is printed under. */
  readonly task?: string;
}

export interface WatchFindings extends Findings {
  /** Where test files share their modules: the same text for all that share them. */
  process?: string;
  /** Its own counts, where it has a baseline. The reporter takes them as they are. */
  baseline?: { settings: BaselineSettings; measurement: Measurement };
}

/** What a runner knows of one run of one test file. */
export interface FileOutcome extends Completeness {
  readonly path: string;
  readonly project: string | undefined;
  /** False where it crashed, or its console could not be seen. */
  readonly measured: boolean;
  readonly findings: WatchFindings | undefined;
  /** Whether several workers may each have run a part of it. */
  readonly split?: boolean;
}

/** What a test file sends back, as plain data. */
export interface Collection extends WatchFindings {
  readonly counted: Counted[];
  /** The distinct lines that would have been printed. */
  readonly lines: (Omit<Line, "origin"> & { readonly origin: number })[];
  /** Their stacks, by index. Few places make many lines, and a stack is longer than most. */
  readonly origins: string[];
  /** Indexes into `lines`, in printing order. */
  readonly order: number[];
}

/** The lines in order, with a title wherever another test's held output begins. */
export function expand(
  { lines, origins, order }: Collection,
  shows: (line: Line) => boolean = () => true,
): Omit<Line, "call">[] {
  const entries: Omit<Line, "call">[] = [];
  let lastTitle: string | undefined;
  for (const index of order) {
    const line = { ...lines[index]!, origin: origins[lines[index]!.origin]! };
    if (!shows(line)) continue;
    const under = line.task ? { task: line.task } : {};
    if (line.title && line.title !== lastTitle)
      entries.push({ ...titleEntry(line.title), ...under });
    lastTitle = line.title;
    entries.push({ type: line.type, message: line.message, origin: line.origin, ...under });
  }
  return entries;
}
