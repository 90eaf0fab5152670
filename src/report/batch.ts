import { Call, occur } from "../core/call/call";
import type { Level } from "../core/call/levels";
import { Origin } from "../core/call/origin";

/** Identical calls from one place in one test file, as plain data that can leave its process. */
export interface Counted {
  readonly level: Level;
  readonly message: string;
  readonly groups: readonly string[];
  readonly test: string | undefined;
  readonly stack: string;
  /** The heading from the watch's rule; null where that rule has none, absent without a rule. */
  readonly heading?: string | null;
  count: number;
  /** How many of them the watch kept from the console. */
  withheld: number;
}

/** The same, with a call that patterns can be tested against. */
export interface Batch extends Omit<Counted, "level" | "message" | "groups" | "stack"> {
  readonly call: Call;
}

export function batchOf(counted: Counted): Batch {
  const { level, message, groups, test, heading, count, withheld } = counted;
  const call = new Call(level, [], { ...occur(new Origin(counted.stack)), groups }, message);
  return { call, test, heading, count, withheld };
}
