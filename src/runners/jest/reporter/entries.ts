import type { Level } from "../../../core/call/levels";
import type { Counted } from "../../../report/batch";
import type { LogEntry } from "../../../failure/held-lines";

/** An entry that Jest's console made itself, as the setup entry would have counted it. */
export function countedOf({ type, message, origin = "" }: LogEntry): Counted {
  const level = (type === "time" ? "timeEnd" : type) as Level;
  // Only its stack says when it was made. In doubt, it is a test's.
  const atImport = /\brequireModule\b/.test(origin) && !/\bcallAsyncCircusFn\b/.test(origin);
  return {
    level,
    message,
    atImport,
    groups: [],
    test: undefined,
    stack: origin,
    count: 1,
    withheld: 0,
  };
}
