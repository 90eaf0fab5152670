import type { Call, Occurrence } from "../core/call/call";
import type { Level } from "../core/call/levels";
import { type Frame, storedText } from "../core/call/frames";
import type { Origin } from "../core/call/origin";
import { getOrCreate } from "../support/maps";
import { shared } from "../support/shared";
import { platform } from "../platform/platform";
import { noteUnprinted } from "../shapes/unprinted";
import { oldShapes } from "../baseline/old-shapes";
import { Quota } from "../baseline/quota";
import { type Counted, templateOf } from "./batch";
import { type Collection, type Line, MAX_FILE_MEGABYTES, type Request } from "./collection";
import { logEntryOf as heldEntry } from "../failure/held-lines";
import { currentRunner, isAtImport } from "../run/runner";

const thisProcess = shared("process", (): { name?: string } => ({}));

/** Where test files share their modules, the first of them gives their process its name. */
function processName(): string | undefined {
  const runner = currentRunner();
  if (runner?.layout !== "shared") return undefined;
  return (thisProcess().name ??= `${runner.run.path} [${runner.project().name}]`);
}

function framesOf(
  origin: Origin,
  wanted: Request["frames"],
  heading: string | null | undefined,
): readonly (Frame | undefined)[] {
  if (wanted === "all") return origin.callers;
  if (wanted === "caller") return [origin.caller, origin.projectCaller];
  // A call from outside the project is shown by its caller's package.
  return wanted === "place" || heading ? [origin.projectCaller ?? origin.caller] : [];
}

function indexIn<T>(list: T[], indexes: Map<string, number>, key: string, create: () => T): number {
  return getOrCreate(indexes, key, () => list.push(create()) - 1);
}

/** Gathers one test file's calls for the reporter. */
export class Collector {
  readonly collection: Collection = {
    counted: [],
    lines: [],
    origins: [],
    order: [],
    muted: 0,
    rules: {},
    // The runner is made after its collector.
    get process() {
      return processName();
    },
  };
  private readonly countedIndexes = new Map<string, number>();
  private readonly lineIndexes = new Map<string, number>();
  private readonly originIndexes = new Map<string, number>();
  private readonly quota = new Quota(MAX_FILE_MEGABYTES, 200);
  /** Set once a call has found no room. No later one is looked at, so that a flood ends soon. */
  private full = false;
  /** Set once a line has been lost, which fails the run. */
  protected losesLines = false;
  private readonly indexes = new WeakMap<Occurrence, number>();

  constructor(
    readonly request: Request,
    /** How a held line is to print. */
    private readonly logEntryOf = heldEntry,
  ) {}

  /** Counts a call once, however many layers see it. Returns its index in `counted`. */
  count(call: Call): number {
    return getOrCreate(this.indexes, call.occurrence, () => this.add(call));
  }

  /** Counts a call that the watch keeps from the console, under its rule's summary heading. */
  withhold(call: Call, heading: string | null | undefined): void {
    const index = this.add(call, heading);
    this.collection.counted[index]!.withheld++;
    // What a rule has hidden is never released.
    if (heading === undefined) this.indexes.set(call.occurrence, index);
  }

  /** Hands over calls that the watch had held, for the reporter to print or hide. */
  release(title: string, calls: readonly Call[], task?: string): void {
    for (const call of calls) {
      const index = this.indexes.get(call.occurrence);
      if (index !== undefined) this.addLine({ ...this.logEntryOf(call), call: index, title, task });
    }
  }

  addLine(line: Line): void {
    const { counted, lines, origins, order } = this.collection;
    const { call, task, title, type, message } = line;
    const known = this.originIndexes.get(line.origin);
    const key = [call, task, title, type, known ?? origins.length, message].join("\0");
    const stack = known === undefined ? line.origin : "";
    // Held output explains a failure, so it has no limit but the watch's own.
    if (title || this.lineIndexes.has(key) || (!this.full && this.quota.take(key, stack))) {
      const origin = indexIn(origins, this.originIndexes, line.origin, () => line.origin);
      order.push(indexIn(lines, this.lineIndexes, key, () => ({ ...line, origin })));
    } else {
      this.losesLines = true;
      counted[this.leaveOut(counted[call]!.level)]!.leftOut = "lines";
    }
  }

  private add(call: Call, heading?: string | null): number {
    const index =
      (this.full ? undefined : this.indexOf(call, heading)) ?? this.leaveOut(call.level);
    this.collection.counted[index]!.count++;
    return index;
  }

  /** Undefined for a new message that there is no room for. */
  private indexOf(call: Call, heading: string | null | undefined): number | undefined {
    const { level, message, occurrence } = call;
    const { groups, origin } = occurrence;
    // Only a browser's text has changed, and the reporter's baseline may have old lines.
    if (!platform.layOut) oldShapes().noteFormerText(call);
    noteUnprinted(call);
    const { formerText, unprinted } = occurrence;
    const test = this.request.tests ? occurrence.test?.name : undefined;
    const frames = new Set(framesOf(origin, this.request.frames, heading));
    const stack = [...frames].flatMap((frame) => (frame ? storedText(frame) : [])).join("\n");
    const owner = frames.size ? origin.ownerFrames.slice(0, 1).map(storedText)[0] : undefined;
    const runner = currentRunner();
    const atImport = runner !== undefined && isAtImport(call, runner);
    const key = `${atImport}\0${owner}\0${stack}\0${level}\0${test}\0${heading}\0${groups.join("\n")}\0${message}${unprinted ?? ""}`;
    if (!this.countedIndexes.has(key) && !this.quota.take(key, formerText)) return undefined;
    return indexIn(this.collection.counted, this.countedIndexes, key, () => ({
      level,
      message,
      formerText,
      unprinted,
      atImport,
      template: templateOf(call),
      groups,
      test,
      heading,
      stack,
      owner,
      count: 0,
      withheld: 0,
    }));
  }

  /** The index of what stands for a level's calls past the limit. */
  private leaveOut(level: Level): number {
    this.full = true;
    const blank = { message: "", atImport: false, groups: [], test: undefined, stack: "" };
    const create = (): Counted => ({ ...blank, level, count: 0, withheld: 0, leftOut: "counts" });
    return indexIn(this.collection.counted, this.countedIndexes, level, create);
  }
}
