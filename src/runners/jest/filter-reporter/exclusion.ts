import { isPlain, isRegExp, toList } from "../../../support/kinds";
import { refuse, show } from "../../../support/misuse";
import { compileText } from "../../../core/pattern/pattern";
import type { FileResult, RunResult, TestCaseResult } from "../reporter/jest-types";

export type Exclusion = string | RegExp | ((result: TestCaseResult) => unknown);

type Excludes = (result: TestCaseResult) => boolean;

function compileOne(where: string, exclusion: Exclusion): (result: TestCaseResult) => unknown {
  if (typeof exclusion === "function") return exclusion;
  if (typeof exclusion === "string" && exclusion !== "") {
    return ({ title, ancestorTitles }) => title === exclusion || ancestorTitles.includes(exclusion);
  }
  if (!isRegExp(exclusion)) {
    refuse(
      where,
      `exclude has ${show(exclusion)}. Pass a title, a RegExp, a function, or a list of these.`,
    );
  }
  const test = compileText(where, exclusion);
  return ({ title, ancestorTitles, fullName }) => [title, ...ancestorTitles, fullName].some(test);
}

export function compileExclusion(
  where: string,
  exclude: Exclusion | readonly Exclusion[],
): Excludes {
  const tests = toList(exclude).map((exclusion) => compileOne(where, exclusion));
  return (result) => result.status !== "failed" && tests.some((test) => test(copy(result)));
}

/** Copies plain objects and arrays, deep enough for any field that a reporter might edit. */
export function copy<T>(value: T, depth = 4): T {
  if (depth === 0) return value;
  if (Array.isArray(value)) return value.map((item: unknown) => copy(item, depth - 1)) as T;
  if (!isPlain(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, copy(item, depth - 1)]),
  ) as T;
}

/** A copy without the excluded tests. Undefined where nothing is left to report. */
export function filterFile(result: FileResult, excludes: Excludes): FileResult | undefined {
  const testResults = result.testResults.filter((test) => !excludes(test));
  if (!testResults.length && result.testResults.length && !result.testExecError) return undefined;
  const count = (status: string): number =>
    testResults.filter((test) => test.status === status).length;
  const [failed, passed, todo] = [count("failed"), count("passed"), count("todo")];
  const pending = testResults.length - failed - passed - todo;
  return {
    ...copy({ ...result, testResults, coverage: undefined }),
    coverage: result.coverage,
    numFailingTests: failed,
    numPassingTests: passed,
    numPendingTests: pending,
    numTodoTests: todo,
    skipped: testResults.length
      ? pending === testResults.length && !result.testExecError
      : result.skipped,
  };
}

const SHARES = {
  numTotalTests: (file: FileResult) =>
    file.numFailingTests + file.numPassingTests + file.numPendingTests + file.numTodoTests,
  numPassedTests: (file: FileResult) => file.numPassingTests,
  numPendingTests: (file: FileResult) => file.numPendingTests,
  numTodoTests: (file: FileResult) => file.numTodoTests,
  numTotalTestSuites: () => 1,
  numPassedTestSuites: (file: FileResult) =>
    Number(!file.skipped && !file.numFailingTests && !file.testExecError),
  numPendingTestSuites: (file: FileResult) => Number(file.skipped),
};

/** A copy of the run with each file filtered. Failures are never removed, so their counts stand. */
export function filterRun(
  run: RunResult,
  filter: (file: FileResult) => FileResult | undefined,
): RunResult {
  const testResults = run.testResults.flatMap((file) => filter(file) ?? []);
  const filtered = { ...copy({ ...run, testResults: [] }), testResults };
  for (const [key, shareOf] of Object.entries(SHARES)) {
    const sum = (files: FileResult[]): number =>
      files.reduce((total, file) => total + shareOf(file), 0);
    filtered[key as keyof typeof SHARES] -= sum(run.testResults) - sum(testResults);
  }
  return filtered;
}
