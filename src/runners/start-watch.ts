import type { Runner } from "../run/runner";
import { refuse } from "../support/misuse";
import { type MakePolicy, surroundingsOf } from "../watch/policies";
import { startWatchOn } from "../watch/watch";
import { wrongEntry } from "./detect";

/** Starts the watch for an entry, which has no runner if it is not the right one. */
export function startWatch(
  where: string,
  runner: Runner | undefined,
  makePolicy: MakePolicy,
): void {
  if (runner && !runner.run.root.ended) return startWatchOn(where, runner, makePolicy);
  // Wrong options are the first thing to mend.
  makePolicy(surroundingsOf(undefined));
  refuse(where, wrongEntry());
}
