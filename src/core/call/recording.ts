import type { CallLog } from "./call-log";
import type { Level } from "./levels";
import { shared } from "../support/shared";

/** Something that keeps calls, and that the matchers can therefore ask. */
export interface Recording {
  /** How a failure refers to it. */
  readonly name: string;
  readonly levels: readonly Level[];
  readonly log: CallLog;
}

/** Finds the recording behind an object that a user holds. */
export const recordings = shared("recordings", () => new WeakMap<object, Recording>());
