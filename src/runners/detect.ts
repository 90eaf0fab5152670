import { platform } from "../platform/platform";
import { insideJest } from "../platform/host";
import { findMocha } from "./mocha/globals";
import { currentRunner, type RunnerName } from "../run/runner";
import { vitestWorker } from "./vitest/globals";

const SETUP: Record<RunnerName, string> = {
  Jest: `Import it from "mock-console-kit/jest", in a file in setupFilesAfterEnv.`,
  Vitest: `Import it from "mock-console-kit/vitest", in a file in setupFiles.`,
  "node:test": `Import it from "mock-console-kit/node-test", and run node --import ./watch.mjs --test.`,
  Mocha: `Import it from "mock-console-kit/mocha", and run mocha --require ./watch.js.`,
  Playwright: `Import test from "mock-console-kit/playwright", and put the options in the config's use: { watchConsole }.`,
};

/** The runner that this process belongs to, whether or not its entry is loaded. */
export function detectRunner(): RunnerName | undefined {
  if (insideJest) return "Jest";
  if (vitestWorker()) return "Vitest";
  if (findMocha()) return "Mocha";
  if (platform.environmentVariable("NODE_TEST_CONTEXT")) return "node:test";
  return platform.environmentVariable("TEST_PARALLEL_INDEX") ? "Playwright" : currentRunner()?.name;
}

/** Why the watch cannot start, with the line that would start it. */
export function wrongEntry(): string {
  const name = detectRunner();
  return name
    ? `this is not the entry for ${name}, or its tests are over. ${SETUP[name]}`
    : "no test runner is active. Call it from a file in your runner's setup, and import it from that runner's entry.";
}
