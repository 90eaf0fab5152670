import type { FileOutcome } from "../../../report/collection";
import type { FileResult, GlobalConfig, RunResult, TestFile } from "./jest-types";

const FILTERS = [
  "testPathPattern",
  "testNamePattern",
  "shard",
  "filter",
  "onlyChanged",
  "onlyFailures",
  "changedSince",
  "lastCommit",
  "findRelatedTests",
  "runTestsByPath",
];

/** These choose among the projects, and leave no trace in the config. */
const PROJECT_FILTER = /^--(?:select-?|ignore-?)?projects\b/i;

export function outcomeOf(
  test: TestFile,
  result: FileResult,
): Omit<FileOutcome, "measured" | "findings"> {
  return {
    path: test.path,
    project: test.context.config.displayName?.name,
    skipped: result.testResults
      .filter(({ status }) => !["passed", "failed", "todo"].includes(status))
      .map(({ fullName }) => fullName),
    cutShort: Boolean(result.testExecError) || result.numFailingTests > 0,
  };
}

export function isWholeRun(config: GlobalConfig, run: RunResult): boolean {
  const patterns = (config.testPathPatterns as { patterns?: unknown[] } | undefined)?.patterns;
  const filtered =
    Boolean(patterns?.length) ||
    FILTERS.some((key) => config[key]) ||
    process.argv.some((arg) => PROJECT_FILTER.test(arg));
  return !filtered && !run.wasInterrupted && run.testResults.length === run.numTotalTestSuites;
}
