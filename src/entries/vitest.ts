import * as vitest from "vitest";
import { matchers } from "../matchers/matchers";
import type { Runner } from "../runners/runner";
import { connectVitest, type Vitest } from "../runners/vitest/connect";
import { policyOf, type WatchOptions } from "../watch/policy";
import { startWatch } from "../watch/watch";

export type { WatchOptions };

const connect = (): Runner | undefined => connectVitest(vitest as unknown as Vitest, matchers);

connect();

/**
 * Fails tests on unexpected console output, and prints logs only for tests that fail. Call it in
 * a file listed in `setupFiles`. A second call replaces the options.
 *
 * @example
 * watchConsole({ rules: [{ match: { from: "node_modules/chart" } }] });
 */
export function watchConsole(options: WatchOptions = {}): void {
  // With `isolate: false` this module is loaded once for many files.
  startWatch("watchConsole", connect(), (surroundings) => policyOf(options, surroundings));
}
