import { matchers } from "../matchers/matchers";
import { requireOutsideSandbox } from "../platform/require";
import { connectJest } from "../runners/jest/connect";
import { refuseAutomock } from "../runners/jest/misloading";
import type { OnDemand } from "../watch/on-demand";
import { policyOf, type WatchOptions } from "../watch/policy";
import { startWatchWith } from "../watch/file-watch";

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
  // Now, and not at the first failure, by when a test may have replaced the file system.
  const onDemand = requireOutsideSandbox<OnDemand>("./on-demand.js");
  startWatchWith(onDemand, "watchConsole", runner, (surroundings) =>
    policyOf(options, surroundings),
  );
}
