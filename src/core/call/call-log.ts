import type { Call, ConsoleCall } from "./call";
import type { Level } from "./levels";
import { sizeOf } from "./size";

/** The most calls that one mock, test or memory console keeps. */
export const RECORD_LIMIT = 10_000;

/** About how many bytes of one kind of call the watch keeps for one test. */
export const SIZE_LIMIT = 30_000_000;

/** Keeps the first calls, and counts the rest by level. */
export class CallLog {
  calls: Call[] = [];
  readonly omitted = new Map<Level, number>();
  /** Made on demand, since a record formats its call. */
  private shownRecords: ConsoleCall[] | undefined;
  private size = 0;

  /** A mock has no limit of size, since its spies keep every argument in any case. */
  constructor(private readonly sizeLimit = Infinity) {}

  get isFull(): boolean {
    return this.calls.length >= RECORD_LIMIT || this.size >= this.sizeLimit;
  }

  /** Returns whether the call was kept. */
  add(call: Call): boolean {
    if (!this.isFull) {
      this.calls.push(call.retain());
      if (this.sizeLimit < Infinity) this.size += sizeOf(call.args);
      this.shownRecords?.push(call.record);
      return true;
    }
    this.omitted.set(call.level, (this.omitted.get(call.level) ?? 0) + 1);
    return false;
  }

  /** One array, which grows with each call until `clear`. */
  get records(): readonly ConsoleCall[] {
    return (this.shownRecords ??= this.calls.map((call) => call.record));
  }

  clear(): void {
    this.calls = [];
    this.size = 0;
    this.shownRecords = undefined;
    this.omitted.clear();
  }
}

/** How many calls came after the limit: on these levels, or on any. */
export function countOmitted(logs: readonly CallLog[], levels?: readonly Level[]): number {
  return logs
    .flatMap((log) => [...log.omitted])
    .reduce((sum, [level, count]) => sum + (!levels || levels.includes(level) ? count : 0), 0);
}
