import type { Level } from "../core/call/levels";
import type { Call } from "../core/call/call";
import { ownership, type Scope, type Test } from "../core/scope/scope";
import { shared } from "../support/shared";
import type { Run } from "./run";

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

/** For an adapter that cannot tell. With it, an update never lowers a count. */
export const INCOMPLETE: Completeness = { skipped: [], cutShort: true };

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

export interface Outlet {
  write(level: Level, text: string, ...rest: unknown[]): unknown;
}

export interface Output {
  /** Prints calls that were held back, each with its own origin. */
  print(title: string, calls: readonly Call[], test?: Test): void;
  /** Where the reporter is on. */
  readonly collector?: Counting;
  /** Where the console has no streams. Makes an object whose `write` gets each line that it prints. */
  readonly outlet?: () => Outlet;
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
  /** A file's tests may be in several processes, so only a reporter knows when all have run. */
  | "split";

/** What Jest and Vitest have beyond running tests: `expect`, spies, and workers that report to them. */
interface Framework {
  /** Whether a spy that is reset swallows its calls, as Jest's do. Vitest's pass them on. */
  readonly resetSilencesSpies: boolean;
  /** Runs `action` once, after the next `restoreAllMocks()`. */
  afterRestoreAll(action: () => void): void;
  /** A worker's exit code is ignored, so these need a hook. It must not depend on the adapter. */
  runFinalChecks(checks: FinalChecks): void;
}

/** Stands for the pages that a test drives. The watch listens to `target`, and not to the console. */
interface PageConsole {
  readonly target: object;
  readonly levels: readonly Level[];
}

/** Where a file is split: what its tests tell each other of their use of a baseline, as plain data. */
export interface Parts {
  /** Those of the other tests that have passed. The baseline takes each out as it counts it. */
  readonly others: object[];
  own?: object;
}

/** Starts the same watch for another test file. */
export type Restart = (runner: Runner) => void;

/** All that the mock and the watch know of a test runner. */
export interface Runner {
  readonly name: RunnerName;
  readonly layout: Layout;
  readonly run: Run;
  /** Set where the adapter has only public hooks to go by. */
  readonly isFallback?: boolean;
  /** Set where nothing tells the adapter that a file has failed to load. */
  readonly missesLoadFailure?: boolean;
  readonly output: Output;
  /** Called from the user's call that starts the watch. */
  readonly onWatchStart?: (restart: Restart) => void;
  project(): Project;
  /** How much of a test file ran, at its end. */
  completeness(path: string): Completeness;
  /** Where the runner and its tools share the process: whether a file was loaded as one of theirs. */
  isOutside?(file: string): boolean;
  readonly framework?: Framework;
  readonly pageConsole?: PageConsole;
  readonly parts?: Parts;
}

const session = shared("runner", (): { runner?: Runner } => ({}));

export function currentRunner(): Runner | undefined {
  return session().runner;
}

/** Where workers run parts of a file, its `beforeAll` is repeated as its imports are. */
export function isAtImport({ occurrence }: Call, { run, layout }: Runner): boolean {
  return !occurrence.test && (layout === "split" || run.current.step === "define");
}

export function useRunner(runner: Runner): Runner {
  ownership().run = runner.run;
  return (session().runner = runner);
}

/** The scope that a mock made now ends with. Undefined without a runner entry, or after the run. */
export function currentScope(): Scope | undefined {
  const scope = currentRunner()?.run.owner;
  return scope?.ended ? undefined : scope;
}
