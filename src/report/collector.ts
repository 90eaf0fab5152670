import type { Call, Occurrence } from "../core/call/call";
import { type Frame, storedText } from "../core/call/frames";
import type { Origin } from "../core/call/origin";
import { getOrCreate } from "../support/maps";
import { shared } from "../support/shared";
import { noteFormerText } from "../shapes/old/former-text";
import { templateOf } from "./batch";
import type { Collection, Line, Request } from "./collection";
import { logEntryOf as heldEntry } from "../failure/held-lines";
import { currentRunner, isAtImport } from "../run/runner";

const thisProcess = shared("process", (): { name?: string } => ({}));

/** Where test files share their modules, the first of them gives their process its name. */
function processName(): string | undefined {
  const runner = currentRunner();
  if (runner?.layout !== "shared") return undefined;
  return (thisProcess().name ??= `${runner.file.path} [${runner.project().name}]`);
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
    const { lines, order } = this.collection;
    const key = [line.call, line.task, line.title, line.type, line.origin, line.message].join("\0");
    order.push(indexIn(lines, this.lineIndexes, key, () => line));
  }

  private add(call: Call, heading?: string | null): number {
    const { level, message, occurrence } = call;
    const { groups, origin } = occurrence;
    noteFormerText(call);
    const test = this.request.tests ? occurrence.test?.name : undefined;
    const frames = new Set(framesOf(origin, this.request.frames, heading));
    const stack = [...frames].flatMap((frame) => (frame ? storedText(frame) : [])).join("\n");
    const owner = frames.size ? origin.ownerFrames.slice(0, 1).map(storedText)[0] : undefined;
    const runner = currentRunner();
    const atImport = runner !== undefined && isAtImport(call, runner);
    const key = `${atImport}\0${owner}\0${stack}\0${level}\0${test}\0${heading}\0${groups.join("\n")}\0${message}`;
    const index = indexIn(this.collection.counted, this.countedIndexes, key, () => {
      const template = templateOf(call);
      return {
        level,
        message,
        formerText: occurrence.formerText,
        atImport,
        template,
        groups,
        test,
        heading,
        stack,
        owner,
        count: 0,
        withheld: 0,
      };
    });
    this.collection.counted[index]!.count++;
    return index;
  }
}
