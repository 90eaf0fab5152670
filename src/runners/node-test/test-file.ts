// A preload also runs in a launcher above the test files, such as tsx or a script that calls `run()`,
// and in the programs that tests start. A process is a test file once it defines a test.

import { isAbsolute, resolve } from "node:path";
import { isMainThread } from "node:worker_threads";
import { pathOfFile } from "../../platform/paths";

/** The id of the nearest test file's process, this one included. */
const VARIABLE = "MOCK_CONSOLE_NODE_TEST";

const hasFlag = (pattern: RegExp): boolean => process.execArgv.some((flag) => pattern.test(flag));

/**
 * Whether this is the process of `node --test`, and not a file's. A config file can stand for that
 * flag, and then there is no script, whose path Node would have made absolute.
 */
export const isRunnerProcess = (): boolean =>
  hasFlag(/^--test$/) || (hasFlag(/^--[\w-]*config-file/) && !isAbsolute(process.argv[1] ?? ""));
export const mayRerun = (): boolean => hasFlag(/^--test-rerun-failures/);

/** Each word of Node's options as a path, so that the files of `--import` and `--require` are among them. */
export function preloads(): string[] {
  const words = [...process.execArgv, ...(process.env.NODE_OPTIONS?.split(" ") ?? [])];
  return words.map((word) => resolve(pathOfFile(word.replace(/^-[\w-]+=/, ""))));
}

/** What a test starts is the code under test, even where that has tests of its own. */
export function isStartedByTest(): boolean {
  return !isMainThread || process.env[VARIABLE] === String(process.ppid);
}

export class TestFile {
  /** Whether this process is known to be one. */
  known = false;
  /** Runs when that becomes known. */
  onKnown: (() => void) | undefined;

  /** Mostly it is plain from the start, and then what is logged at import can be held too. */
  constructor() {
    const { env, argv } = process;
    const launched = Boolean(env.NODE_TEST_CONTEXT) && !env[VARIABLE];
    const named = /\.(test|spec)\.\w+$/.test(argv[1] ?? "") && !hasFlag(/^--watch(-path.*)?$/);
    if (!isRunnerProcess() && (launched || named)) this.confirm();
  }

  confirm(): void {
    if (this.known) return;
    this.known = true;
    process.env[VARIABLE] = String(process.pid);
    this.onKnown?.();
  }
}
