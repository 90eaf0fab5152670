import { getOrCreate } from "../core/maps";
import type { Call } from "../core/call";
import { frameText, isProjectFile } from "../core/frames";
import { intercept, type Passage } from "../core/intercept";
import { isSilentLevel, levelsOf } from "../core/levels";
import { isLive, isSilenced, printLive } from "../core/live";
import { callSites, type Origin, wrappers } from "../core/origin";
import { entryOf } from "./held-lines";
import type { Carrier, Collection, Line, Request } from "./jest-channel";
import type { JestConsole } from "./jest-console";
import type { FileRun } from "./runner";

const NEAR_FRAMES = 3;
const NOTE = `mock-console-kit/reporter is listed after "default". List it first to remove this line.`;

/** Tells one stack from another without formatting it: all of it, or down to the project's code. */
function siteOf({ occurrence }: Call, whole: boolean): string {
  for (const limit of whole ? [undefined] : [NEAR_FRAMES, undefined]) {
    let key = "";
    for (const site of callSites(occurrence.entry!, limit)) {
      const file = site.getFileName();
      key += `${file}:${site.getPosition()} `;
      if (!whole && file && isProjectFile(file)) return key;
    }
    if (limit === undefined) return key;
  }
  return "";
}

function indexIn<T>(list: T[], indexes: Map<string, number>, key: string, create: () => T): number {
  return getOrCreate(indexes, key, () => list.push(create()) - 1);
}

/** Gathers a file's calls for the reporter, in whatever mode Jest's console is. */
export class Collector {
  readonly collection: Collection = { counted: [], lines: [], order: [] };
  private readonly countedIndexes = new Map<string, number>();
  private readonly lineIndexes = new Map<string, number>();
  private readonly withheld = new WeakMap<Call, number>();
  private readonly sites = new Map<string, { id: number; origin: Origin; stack: string }>();
  private readonly live = isLive();

  constructor(
    private readonly target: JestConsole,
    readonly request: Request,
    file: FileRun,
  ) {
    const interception = intercept("mock-console-kit/reporter", target, {
      levels: levelsOf(target).filter((level) => !isSilentLevel(level)),
      handle: (call, passage) => this.handle(call, passage),
    });
    file.scope.onEnd(() => interception.remove());

    const getBuffer = target.getBuffer?.bind(target);
    target.getBuffer = () => this.attachTo(getBuffer?.());
  }

  withhold(call: Call, heading: string | null | undefined): void {
    const whole = this.request.stacks || wrappers().includes !== undefined;
    const { index } = this.count(call, whole, heading);
    this.collection.counted[index]!.withheld++;
    this.withheld.set(call, index);
  }

  /** Hands over calls that the watch had held, for the reporter to print or hide. */
  release(title: string, calls: readonly Call[]): void {
    for (const call of calls) {
      const index = this.withheld.get(call);
      if (index !== undefined) this.addLine({ ...entryOf(call), call: index, title });
    }
  }

  private handle(call: Call, passage: Passage): unknown {
    if (call.silent) return passage.pass(call);
    if (this.live) printLive(call);
    const result = passage.pass(call);
    // With no line, someone else's wrapper beneath this one has silenced the call.
    if (!passage.lines.length && !this.live && !isSilenced(this.target)) return result;

    const { index, origin } = this.count(call, true);
    if (!this.request.divert) return result;
    for (const { type, text } of passage.lines.splice(0)) {
      const message = "  ".repeat(this.target._groupDepth ?? 0) + text;
      this.addLine({ type, message, origin: origin.text, call: index });
    }
    return result;
  }

  private count(
    call: Call,
    whole: boolean,
    heading?: string | null,
  ): { index: number; origin: Origin } {
    const { level, message, occurrence } = call;
    const { groups, origin } = occurrence;
    const site = getOrCreate(this.sites, siteOf(call, whole), () => ({
      id: this.sites.size,
      origin,
      stack: origin.callers.map(frameText).join("\n"),
    }));

    const test = occurrence.test?.name;
    const key = `${site.id}\0${level}\0${test}\0${heading}\0${groups.join("\n")}\0${message}`;
    const index = indexIn(this.collection.counted, this.countedIndexes, key, () => {
      return { level, message, groups, test, heading, stack: site.stack, count: 0, withheld: 0 };
    });
    this.collection.counted[index]!.count++;
    return { index, origin: site.origin };
  }

  private addLine(line: Line): void {
    if (isSilenced(this.target)) return;
    const { lines, order } = this.collection;
    const key = [line.call, line.title, line.type, line.message].join("\0");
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
