import type { LogEntry } from "../../../failure/held-lines";

// The parts of Jest's reporter API that we use. Its own types would tie users to one Jest version.

export type ReporterEntry = [name: string, options?: Record<string, unknown>];

export interface GlobalConfig {
  rootDir: string;
  reporters?: ReporterEntry[];
  silent?: boolean;
  verbose?: boolean;
  useStderr?: boolean;
  [other: string]: unknown;
}

export interface ProjectConfig {
  id?: string;
  displayName?: { name: string };
  setupFilesAfterEnv?: string[];
  silent?: boolean;
  verbose?: boolean;
}

export interface TestFile {
  path: string;
  context: { config: ProjectConfig };
}

export interface TestCaseResult {
  title: string;
  fullName: string;
  ancestorTitles: string[];
  status: string;
  failureMessages: string[];
  duration?: number | null;
}

export interface FileResult {
  testFilePath: string;
  testResults: TestCaseResult[];
  console?: LogEntry[];
  coverage?: unknown;
  testExecError?: unknown;
  skipped: boolean;
  numFailingTests: number;
  numPassingTests: number;
  numPendingTests: number;
  numTodoTests: number;
}

export interface RunResult {
  testResults: FileResult[];
  wasInterrupted: boolean;
  numTotalTests: number;
  numPassedTests: number;
  numPendingTests: number;
  numTodoTests: number;
  numTotalTestSuites: number;
  numFailedTestSuites: number;
  numPassedTestSuites: number;
  numPendingTestSuites: number;
}

export type Reporter = Partial<Record<string, (...args: unknown[]) => unknown>>;

export type ReporterClass = new (
  config: GlobalConfig,
  options: object,
  context: unknown,
) => Reporter;
