import type { Level } from "../core/call/levels";
import type { Call } from "../core/call/call";
import { type Lifetime, ownership, Scope, type Test } from "../core/scope/scope";
import { shared } from "../support/shared";

/**
 * What the runner is doing. `"reporting"` is its handling of a test that has ended and failed, and
 * `"between"` is outside any test, with nothing more known.
 */
export type Phase =
  "import" | "beforeAll" | "test" | "afterEach" | "reporting" | "afterAll" | "between";

/** Is told, by the adapter, whose code is about to run. */
export interface RunObserver {
  testStarted(test: Test): void;
  /** The next of a test's hooks, or its body. */
  stepStarted(step: "hook" | "body"): void;
  /** A `describe`'s `beforeAll` hooks. */
  suiteStarted(suite: Scope): void;
  /** A `describe`'s or the file's later code, such as `afterAll`. */
  suiteResumed(suite: Lifetime): void;
  /** A `describe` will run again, so its own calls after this `order` no longer count. */
  suiteRetried(order: number): void;
  /** Another test file's code runs next, in a run that has several. */
  pathChanged(): void;
  /** A run has ended in a process that may have another. Returns the errors that the runner must report. */
  runPaused(failed: boolean): unknown[];
}

/** What an adapter reports to: one test file's run or, where files share a process, theirs. */
export class FileRun {
  readonly scope = new Scope();
  /** The watch, once it is on. */
  observer: RunObserver | undefined;
  /** Set if the file threw while loading. */
  loadFailed = false;
  /** Run in that case, before its scope ends with no verdict. */
  readonly onLoadFailure: (() => void)[] = [];

  /** The test file whose code is running. */
  path: string;

  /** `firstPath` is the test file or, where there are several, the folder that they are run from. */
  constructor(readonly firstPath: string) {
    this.path = firstPath;
  }

  failToLoad(): void {
    this.loadFailed = true;
    for (const action of this.onLoadFailure) action();
    this.scope.verdict = undefined;
    this.scope.end(true);
  }
}

/** Where the run stands. The adapter that gives it also ends each scope and reports its errors. */
export interface Lifecycle {
  currentTest(): Test | undefined;
  /** The same, but only where the async context proves it. */
  tracedTest?(): Test | undefined;
  /** The scope of the code that is running outside any test, if it is narrower than the run. */
  currentSuite(): Scope | undefined;
  phase(): Phase;
  /** How much of the file ran, at its end. Without it, an update never lowers a count. */
  completeness?(path: string): Completeness;
  /** For a fallback: what the watch cannot do with it. */
  readonly limits?: string;
}

/** The watch's checks on an adapter. What they throw must fail the run. */
export interface FinalChecks {
  /** From an `afterAll` hook at the top of the file, where a test has run. */
  afterTests(): void;
  /** Once the runner is done with the file. */
  afterFile(): void;
}

/** How much of a test file ran. */
export interface Completeness {
  readonly skipped: readonly string[];
  /** Whether a test or a hook failed, which may have cut its output short. */
  readonly cutShort: boolean;
}

/** What the watch tells the reporter about a test file, beside its calls. */
export interface Findings {
  /** How many calls the tests' own spies and stubs took before the watch could see them. */
  muted: number;
  /** Whether each of its rules has matched, by the rule's description. */
  readonly rules: Record<string, boolean>;
  /** The levels that it fails on or captures. */
  levels?: readonly string[];
  /** Its own counts, where it has a baseline. */
  baseline?: object;
}

/** Counts a test file's calls for the reporter. */
export interface Counting {
  readonly collection: Findings;
  count(call: Call): void;
  /** Counts a call that the watch keeps from the console, under its rule's summary heading. */
  withhold(call: Call, heading: string | null | undefined): void;
}

export interface Output {
  /** Prints calls that were held back, each with its own origin. */
  print(title: string, calls: readonly Call[], test?: Test): void;
  /** Where the reporter is on. */
  readonly collector?: Counting;
}

export type RunnerName = "Jest" | "Vitest" | "node:test" | "Mocha" | "Playwright";

export interface Project {
  readonly name: string | undefined;
  /** The root of the whole run, which for one of several projects is not its own. */
  readonly rootDir: string;
  /** What the environment asks of the baseline, where the tests cannot read that themselves. */
  readonly mode?: "update" | "prune";
  /** Reads one of its files, where the platform cannot. */
  readonly readFile?: (path: string) => Uint8Array;
  /** Set where the runner would not say which project this is. A baseline is then refused. */
  readonly unknown?: boolean;
  /** Whether another project without a name may run the same test file, and so share its entry. */
  readonly sharesEntry?: boolean;
}

/** How a runner spreads test files over processes. */
type Layout =
  /** Each has a sandbox, which nothing on the real process may keep alive. */
  | "sandboxed"
  /** Each has a process, or at least its modules, to itself. */
  | "isolated"
  /** They share their modules, so what is logged once goes to whichever is first. */
  | "shared"
  /** A file's tests may be in several processes, so only a reporter sees them all. */
  | "split";

/** What Jest and Vitest have beyond running tests: `expect`, spies, and workers that report to them. */
interface Framework {
  /** Whether a spy that is reset swallows its calls, as Jest's do. Vitest's pass them on. */
  readonly resetSilencesSpies: boolean;
  /** Runs `action` once, after the next `restoreAllMocks()`. */
  afterRestoreAll(action: () => void): void;
  /** A worker's exit code is ignored, so these need a hook. It must not depend on `lifecycle`. */
  runFinalChecks(checks: FinalChecks): void;
}

/** Stands for the pages that a test drives. The watch listens to `target`, and not to the console. */
interface PageConsole {
  readonly target: object;
  readonly levels: readonly Level[];
}

/** All that the mock and the watch know of a test runner. */
export interface Runner {
  readonly name: RunnerName;
  readonly layout: Layout;
  readonly file: FileRun;
  readonly lifecycle: Lifecycle;
  readonly output: Output;
  project(): Project;
  /** How much of a test file ran, at its end. */
  completeness(path: string): Completeness;
  readonly framework?: Framework;
  readonly pageConsole?: PageConsole;
}

const session = shared("runner", (): { runner?: Runner } => ({}));

export function currentRunner(): Runner | undefined {
  return session().runner;
}

/** Where workers run parts of a file, its `beforeAll` is repeated as its imports are. */
export function isAtImport({ occurrence }: Call, { lifecycle, layout }: Runner): boolean {
  return !occurrence.test && (layout === "split" || lifecycle.phase() === "import");
}

export function useRunner(given: Omit<Runner, "completeness">): Runner {
  const runner: Runner = {
    ...given,
    completeness: (path) => given.lifecycle.completeness?.(path) ?? { skipped: [], cutShort: true },
  };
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
