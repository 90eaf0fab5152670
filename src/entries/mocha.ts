import { connectMocha } from "../runners/mocha/connect";
import { type MakePolicy, surroundingsOf } from "../watch/policies";
import { policyOf, type WatchOptions } from "../watch/policy";
import { startWatch } from "../runners/start-watch";

export type { WatchOptions };

const onRun = connectMocha();

/**
 * Fails tests on unexpected console output, and prints logs only for tests that fail. Call it in a
 * file that you pass to `mocha --require`. A call in a test file replaces the options for that file,
 * but what the first forbade stays forbidden.
 *
 * @example
 * watchConsole({ rules: [{ match: { from: "node_modules/chart" } }] });
 */
export function watchConsole(options: WatchOptions = {}): void {
  const makePolicy: MakePolicy = (surroundings) => policyOf(options, surroundings);
  // Between two runs nothing starts yet, and wrong options should still be refused from this line.
  makePolicy(surroundingsOf(undefined));
  if (onRun) onRun((runner) => startWatch("watchConsole", runner, makePolicy));
  else startWatch("watchConsole", undefined, makePolicy);
}
