import { leanMatchers } from "../matchers/lean";
import { connectJest } from "../runners/jest/connect";
import { refuseAutomock, refuseUnderVitest } from "../runners/jest/misloading";
import { policyOf, type WatchOptions } from "../watch/policy";
import { startWatch } from "../runners/start-watch";

export type { WatchOptions };

refuseAutomock();
refuseUnderVitest();
const runner = connectJest(leanMatchers);

/**
 * Fails tests on unexpected console output, and prints logs only for tests that fail. Call it in
 * a file listed in `setupFilesAfterEnv`. A second call replaces the options, but what
 * the first forbade stays forbidden.
 *
 * @example
 * watchConsole({ rules: [{ match: { from: "node_modules/chart" } }] });
 */
export function watchConsole(options: WatchOptions = {}): void {
  startWatch("watchConsole", runner, (surroundings) => policyOf(options, surroundings));
}
