import type { Call } from "../../core/call/call";
import type { Beneath } from "../../core/intercept/beneath";
import { intercept } from "../../core/intercept/intercept";
import { isSilentLevel, levelsOf } from "../../core/call/levels";
import { isSilenced } from "../../core/intercept/jest-console";
import { isLive, printLive } from "../../core/call/live";
import { getOrCreate } from "../../core/support/maps";
import { wrappers } from "../../core/call/origin";
import { CallPlaces, type Place } from "./call-places";
import { entryOf } from "../held-lines";
import type { Carrier, Collection, Line, Request } from "./channel";
import type { JestConsole } from "./console";
import type { FileRun } from "../runner";

const NOTE = `mock-console-kit/reporter is listed after "default". List it first to remove this line.`;

function indexIn<T>(list: T[], indexes: Map<string, number>, key: string, create: () => T): number {
  return getOrCreate(indexes, key, () => list.push(create()) - 1);
}

/** Gathers a file's calls for the reporter, in whatever mode Jest's console is. */
export class Collector {
  readonly collection: Collection = { counted: [], lines: [], order: [] };
  private readonly countedIndexes = new Map<string, number>();
  private readonly lineIndexes = new Map<string, number>();
  private readonly withheld = new WeakMap<Call, number>();
  private readonly places = new CallPlaces();
  private readonly live = isLive();

  constructor(
    private readonly target: JestConsole,
    readonly request: Request,
    file: FileRun,
  ) {
    const interception = intercept("mock-console-kit/reporter", target, {
      levels: levelsOf(target).filter((level) => !isSilentLevel(level)),
      handle: (call, beneath) => this.handle(call, beneath),
    });
    file.scope.onEnd(() => interception.remove());

    const getBuffer = target.getBuffer?.bind(target);
    target.getBuffer = () => this.attachTo(getBuffer?.());
  }

  withhold(call: Call, heading: string | null | undefined): void {
    const whole = this.request.stacks || wrappers().includes !== undefined;
    const index = this.count(call, this.places.find(call, whole), heading);
    this.collection.counted[index]!.withheld++;
    // What a rule has hidden is never released.
    if (heading === undefined) this.withheld.set(call, index);
  }

  /** Hands over calls that the watch had held, for the reporter to print or hide. */
  release(title: string, calls: readonly Call[]): void {
    for (const call of calls) {
      const index = this.withheld.get(call);
      if (index !== undefined) this.addLine({ ...entryOf(call), call: index, title });
    }
  }

  private handle(call: Call, beneath: Beneath): unknown {
    if (call.silent) return beneath.pass(call);
    if (this.live) printLive(call);
    const result = beneath.pass(call);
    // With no line, someone else's wrapper beneath this one has silenced the call.
    if (!beneath.descent.lines.length && !this.live && !isSilenced(this.target)) return result;

    const place = this.places.find(call, true);
    const index = this.count(call, place);
    if (!this.request.divert) return result;
    for (const { type, text } of beneath.descent.lines.splice(0)) {
      const message = "  ".repeat(this.target._groupDepth ?? 0) + text;
      this.addLine({ type, message, origin: place.text, call: index });
    }
    return result;
  }

  /** Returns the call's index in `counted`. */
  private count(call: Call, place: Place, heading?: string | null): number {
    const { level, message, occurrence } = call;
    const { groups } = occurrence;
    const test = this.request.tests ? occurrence.test?.name : undefined;
    const key = `${place.id}\0${level}\0${test}\0${heading}\0${groups.join("\n")}\0${message}`;
    const index = indexIn(this.collection.counted, this.countedIndexes, key, () => {
      return { level, message, groups, test, heading, stack: place.callers, count: 0, withheld: 0 };
    });
    this.collection.counted[index]!.count++;
    return index;
  }

  private addLine(line: Line): void {
    if (isSilenced(this.target)) return;
    const { lines, order } = this.collection;
    const key = [line.call, line.title, line.type, line.origin, line.message].join("\0");
    order.push(indexIn(lines, this.lineIndexes, key, () => line));
  }

  private attachTo(buffer: Carrier[] = []): Carrier[] | undefined {
    const mockConsoleKit = this.collection;
    const carrier = { type: "debug", message: NOTE, origin: "", mockConsoleKit };
    if (this.request.divert) return [...buffer, carrier];
    // The default reporter will print these entries first, so one is added only where it must be.
    const [first, ...rest] = buffer;
    if (first) return [{ ...first, mockConsoleKit }, ...rest];
    return mockConsoleKit.counted.length || this.target._formatBuffer ? [carrier] : undefined;
  }
}
