import { shared } from "../core/support/shared";
import { connectNodeTest, isBystander } from "../runners/node-test/connect";
import { policyOf, type WatchOptions } from "../watch/policy";
import { startWatch } from "../watch/watch";

export type { WatchOptions };

const bystander = shared("bystander", isBystander)();
const runner = bystander ? undefined : connectNodeTest();

/**
 * Fails tests on unexpected console output, and prints logs only for tests that fail. Call it in a
 * file that you pass to `node --import`. A second call replaces the options.
 *
 * @example
 * watchConsole({ rules: [{ match: { from: "node_modules/chart" } }] });
 */
export function watchConsole(options: WatchOptions = {}): void {
  if (!bystander)
    startWatch("watchConsole", runner, (surroundings) => policyOf(options, surroundings));
}
