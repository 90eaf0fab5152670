import type { Call } from "../core/call/call";
import { ownership, Scope, type Test } from "../core/scope/scope";
import { shared } from "../core/support/shared";

/** What the runner is doing. `"between"` is outside any test, with nothing more known. */
export type Phase = "import" | "beforeAll" | "test" | "afterEach" | "afterAll" | "between";

/** One test file's run, which an adapter reports to. */
export class FileRun {
  readonly scope = new Scope();
  onTestStart: ((test: Test) => void) | undefined;
  /** Runs at some point between one test and the `beforeAll` hooks that follow it. */
  onSuiteStart: (() => void) | undefined;

  constructor(readonly path: string) {}
}

/** Where the run stands. The adapter that gives it also ends each scope and reports its errors. */
export interface Lifecycle {
  currentTest(): Test | undefined;
  /** The `describe` whose `beforeAll` is running. */
  currentSuite(): Scope | undefined;
  phase(): Phase;
}

export interface Output {
  /** Prints calls that were held back, each with its own origin. */
  print(title: string, calls: readonly Call[], test?: Test): void;
  /** Notes a call that the watch keeps from the console, with its rule's summary heading. */
  withhold?(call: Call, heading: string | null | undefined): void;
  /** Runs `action` if the file throws while loading, when no scope will ever end. */
  onLoadFailure(action: () => void): void;
}

/** All that the mock and the watch know of a test runner. */
export interface Runner {
  readonly file: FileRun;
  readonly lifecycle: Lifecycle;
  readonly output: Output;
  /** Runs `action` once, after the next `restoreAllMocks()`. */
  afterRestoreAll(action: () => void): void;
}

const session = shared("runner", (): { runner?: Runner } => ({}));

export function currentRunner(): Runner | undefined {
  return session().runner;
}

export function useRunner(runner: Runner): Runner {
  ownership().current = () => runner.lifecycle.currentTest();
  return (session().runner = runner);
}

/** The scope that a mock made now ends with. Undefined without a runner entry. */
export function currentScope(): Scope | undefined {
  const runner = currentRunner();
  if (!runner) return undefined;
  const { lifecycle, file } = runner;
  return [lifecycle.currentTest(), lifecycle.currentSuite(), file.scope].find(
    (scope) => scope && !scope.ended,
  );
}
