import type { Call, ConsoleCall } from "./call";
import type { Level } from "./levels";

/** The most calls that one mock, test or memory console keeps. */
export const RECORD_LIMIT = 10_000;

/** Keeps the first calls, and counts the rest by level. */
export class CallLog {
  calls: Call[] = [];
  readonly omitted = new Map<Level, number>();
  /** Made on demand, since a record formats its call. */
  private shownRecords: ConsoleCall[] | undefined;

  /** Returns whether the call was kept. */
  add(call: Call): boolean {
    if (this.calls.length < RECORD_LIMIT) {
      this.calls.push(call.retain());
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
