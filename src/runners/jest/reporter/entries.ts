import type { Level } from "../../../core/call/levels";
import type { Counted } from "../../../report/batch";
import type { LogEntry } from "../../held-lines";

/** An entry that Jest's console made itself, as the setup entry would have counted it. */
export function countedOf({ type, message, origin = "" }: LogEntry): Counted {
  const level = (type === "time" ? "timeEnd" : type) as Level;
  return { level, message, groups: [], test: undefined, stack: origin, count: 1, withheld: 0 };
}
