import type { CallLog } from "../call/call-log";
import type { Fault } from "./fault";
import type { Level } from "../call/levels";
import { shared } from "../../support/shared";

/** What the watch has seen of the running test. */
export interface Watched {
  readonly levels: readonly Level[];
  /** The calls that will fail the test unless they are excused. */
  readonly unexpected: CallLog;
  /** All of its calls, those included. */
  readonly logs: readonly CallLog[];
  readonly fault: Fault;
  /** Whether calls on this level may have gone to a function whose calls cannot be read. */
  mayHaveMissed(level: Level): boolean;
}

/** The watch sets `current` while it is on. */
export const watched = shared("watched", (): { current?: () => Watched } => ({}));
