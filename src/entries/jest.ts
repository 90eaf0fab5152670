import { matchers } from "../matchers/matchers";
import { connectJest } from "../runners/jest/connect";
import { refuseAutomock } from "../runners/jest/misloading";
import { policyOf, type WatchOptions } from "../watch/policy";
import { startWatch } from "../watch/watch";

export type { WatchOptions };

refuseAutomock();
const runner = connectJest(matchers);

/**
 * Fails tests on unexpected console output, and prints logs only for tests that fail. Call it in
 * a file listed in `setupFilesAfterEnv`. A second call replaces the options.
 *
 * @example
 * watchConsole({ rules: [{ match: { from: "node_modules/chart" } }] });
 */
export function watchConsole(options: WatchOptions = {}): void {
  startWatch("watchConsole", runner, (surroundings) => policyOf(options, surroundings));
}
