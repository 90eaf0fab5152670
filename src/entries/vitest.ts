import { leanMatchers } from "../matchers/lean";
import { connectVitest } from "../runners/vitest/connect";
import { policyOf, type WatchOptions } from "../watch/policy";
import { startWatch } from "../runners/start-watch";

export type { WatchOptions };

connectVitest(leanMatchers);

/**
 * Fails tests on unexpected console output, and prints logs only for tests that fail. Call it in
 * a file listed in `setupFiles`. A second call replaces the options, but what
 * the first forbade stays forbidden.
 *
 * @example
 * watchConsole({ rules: [{ match: { from: "node_modules/chart" } }] });
 */
export function watchConsole(options: WatchOptions = {}): void {
  // With `isolate: false` this module is loaded once for many files.
  startWatch("watchConsole", connectVitest(leanMatchers), (surroundings) =>
    policyOf(options, surroundings),
  );
}
