import type { Runner } from "../run/runner";
import * as onDemand from "./on-demand";
import type { MakePolicy } from "./policies";
import { startWatchWith } from "./file-watch";

export { judgeEarlierCalls } from "./file-watch";

/** Starts the watch on the running file, or replaces its policy. */
export function startWatch(
  where: string,
  runner: Runner | undefined,
  makePolicy: MakePolicy,
): void {
  startWatchWith(onDemand, where, runner, makePolicy);
}
