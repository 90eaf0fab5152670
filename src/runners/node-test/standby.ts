import { CallLog } from "../../core/call/call-log";
import { shared } from "../../support/shared";
import type { Runner } from "../../run/runner";
import type { MakePolicy } from "../../watch/policies";
import type { Policy } from "../../watch/policy";
import { judgeEarlierCalls, startWatchOn } from "../../watch/watch";

const earlier = shared("standby", () => new CallLog());

const PRINT_AND_KEEP: Policy = {
  failOn: [],
  print: "always",
  decide: (call) => void earlier().add(call),
};

/**
 * For a process that may turn out to have no tests. The watch takes its place on the console, and
 * changes nothing. Returns the function that puts it in force, for the calls so far too.
 */
export function standBy(where: string, runner: Runner, makePolicy: MakePolicy): () => void {
  let inForce = makePolicy;
  startWatchOn(where, runner, (surroundings) => {
    inForce = (later) => makePolicy({ ...later, earlier: surroundings.earlier });
    // Wrong options are still refused from the user's line, and a second call starts from these.
    return { ...PRINT_AND_KEEP, options: makePolicy(surroundings).options };
  });
  return () => {
    startWatchOn(where, runner, inForce);
    judgeEarlierCalls(runner, earlier().calls.splice(0));
  };
}
