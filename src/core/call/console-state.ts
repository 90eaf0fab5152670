import { Call, type Occurrence, type Span } from "./call";
import { standIn } from "./format";
import { type Level, opensGroup } from "./levels";
import { getOrCreate } from "../../support/maps";
import type { Test } from "../scope/scope";

interface Group extends Span {
  readonly label: string;
  readonly parent: Group | undefined;
}

interface Timer extends Span {
  readonly startedAt: number;
}

// Bound now, so that fake timers installed later do not bend durations.
const now = typeof performance === "object" ? performance.now.bind(performance) : Date.now;

const labelOf = ([label = "default"]: readonly unknown[]): string =>
  typeof label === "string" ? label : standIn([label]);

function labelsOf(innermost: Group): readonly string[] {
  const labels: string[] = [];
  for (let group: Group | undefined = innermost; group; group = group.parent)
    labels.push(group.label);
  return Object.freeze(labels.reverse());
}

function duration(milliseconds: number): string {
  return milliseconds < 1000
    ? `${Number(milliseconds.toFixed(3))}ms`
    : `${(milliseconds / 1000).toFixed(3)}s`;
}

/** The other methods that must be followed to describe calls on these levels. */
export function companionsOf(levels: readonly string[]): Level[] {
  const companions: Level[] = ["group", "groupCollapsed", "groupEnd"];
  if (levels.includes("count")) companions.push("countReset");
  if (levels.includes("timeLog") || levels.includes("timeEnd")) companions.push("time", "timeEnd");
  return companions.filter((level) => !levels.includes(level));
}

/** A console's groups, counters and timers. The real one cannot keep them for swallowed calls. */
export class ConsoleState {
  // Each test has its own groups: one that it leaves open must not excuse another test's calls.
  private readonly testGroups = new WeakMap<Test, Group | undefined>();
  private fileGroup: Group | undefined;
  private readonly counters = new Map<string, number>();
  private readonly timers = new Map<string, Timer>();

  /** Makes the call, and applies its effect. */
  accept(level: Level, args: readonly unknown[], occurrence: Occurrence): Call {
    const { test } = occurrence;
    const group = test && this.testGroups.has(test) ? this.testGroups.get(test) : this.fileGroup;
    // A list kept for each of n open groups would take n² of memory.
    if (group) Object.defineProperty(occurrence, "groups", { get: () => labelsOf(group) });
    const call = new Call(level, args, occurrence, this.advance(level, args, occurrence));

    if (opensGroup(level)) {
      const opened: Group = { label: call.message, parent: group, delivered: false };
      occurrence.opens = opened;
      this.setGroup(test, opened);
    } else if (level === "groupEnd") {
      occurrence.closes = group;
      this.setGroup(test, group?.parent);
    }
    return call;
  }

  private setGroup(test: Test | undefined, group: Group | undefined): void {
    if (test) this.testGroups.set(test, group);
    else this.fileGroup = group;
  }

  /** Moves counters and timers on, and returns the text of a call that depends on them. */
  private advance(level: Level, args: readonly unknown[], at: Occurrence): string | undefined {
    switch (level) {
      case "count": {
        const label = labelOf(args);
        const count = (this.counters.get(label) ?? 0) + 1;
        this.counters.set(label, count);
        return `${label}: ${count}`;
      }
      case "countReset":
        this.counters.delete(labelOf(args));
        return undefined;
      case "time": {
        const timer = { startedAt: now(), delivered: false };
        at.opens = getOrCreate(this.timers, labelOf(args), () => timer);
        return undefined;
      }
      case "timeLog":
      case "timeEnd": {
        const label = labelOf(args);
        const timer = this.timers.get(label);
        if (!timer) return label;
        at.closes = timer;
        const text = `${label}: ${duration(now() - timer.startedAt)}`;
        if (level === "timeLog") return standIn([text, ...args.slice(1)]);
        this.timers.delete(label);
        return text;
      }
      default:
        return undefined;
    }
  }
}
