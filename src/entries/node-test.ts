import { connectNodeTest } from "../runners/node-test/connect";
import type { MakePolicy } from "../watch/policies";
import { policyOf, type WatchOptions } from "../watch/policy";
import { standBy } from "../runners/node-test/standby";
import { startWatch } from "../runners/start-watch";

export type { WatchOptions };

const connection = connectNodeTest();

/**
 * Fails tests on unexpected console output, and prints logs only for tests that fail. Call it in a
 * file that you pass to `node --import`. A second call replaces the options, but what
 * the first forbade stays forbidden.
 *
 * @example
 * watchConsole({ rules: [{ match: { from: "node_modules/chart" } }] });
 */
export function watchConsole(options: WatchOptions = {}): void {
  if (connection === "left alone") return;
  const makePolicy: MakePolicy = (surroundings) => policyOf(options, surroundings);
  if (!connection || connection.testFile.known)
    startWatch("watchConsole", connection?.runner, makePolicy);
  else connection.testFile.onKnown = standBy("watchConsole", connection.runner, makePolicy);
}
