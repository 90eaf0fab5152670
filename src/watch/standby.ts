import { CallLog } from "../core/call/call-log";
import { shared } from "../support/shared";
import type { Runner } from "../run/runner";
import { type MakePolicy, surroundingsOf } from "./policies";
import type { Policy } from "./policy";
import { judgeEarlierCalls, startWatch } from "./watch";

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
  // Wrong options are still refused from the user's line.
  makePolicy(surroundingsOf(undefined));
  startWatch(where, runner, () => PRINT_AND_KEEP);
  return () => {
    startWatch(where, runner, makePolicy);
    judgeEarlierCalls(runner, earlier().calls.splice(0));
  };
}
