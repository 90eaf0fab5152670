import { AsyncLocalStorage } from "node:async_hooks";
import { Scope, Test } from "../../core/scope/scope";
import { getOrCreate } from "../../core/support/maps";
import type { Coverage } from "../../report/baseline/measurement";
import { FilesInProcess } from "../files-in-process";
import type { FileRun, Lifecycle, Phase } from "../runner";
import { combine, isSkip } from "./errors";
import type { Mocha, MochaRunner, MochaSuite, Runnable } from "./globals";

interface Attempt {
  readonly scope: Test;
  readonly test: Runnable;
  failed: boolean;
  retried: boolean;
  /** Those of a test that skipped itself, whose own result cannot hold them. */
  readonly errors: unknown[];
}

// Taken now, before a test can install fake timers.
const nextTick = process.nextTick.bind(process);

/** Follows one of Mocha's runs: all files, or in a parallel worker one of them. */
export class MochaLifecycle implements Lifecycle {
  readonly files: FilesInProcess;
  /** Held lines that wait to go into an error. Undefined while none is being made. */
  lines: string[] | undefined;
  private readonly context = new AsyncLocalStorage<Test | undefined>();
  private readonly suites: Scope[] = [];
  /** Each test by its file and title, with the state of its last attempt. */
  private readonly states = new Map<string, Map<string, string | undefined>>();
  private readonly failedPaths = new Set<string>();
  private readonly hookPaths = new WeakMap<object, string>();
  private runner: MochaRunner | undefined;
  private root: MochaSuite | undefined;
  private attempt: Attempt | undefined;
  private currentPhase: Phase = "import";
  private setupFailed = false;

  constructor(
    private readonly file: FileRun,
    private readonly mocha: Mocha,
  ) {
    this.files = new FilesInProcess(file);
  }

  currentTest(): Test | undefined {
    return this.context.getStore() ?? this.attempt?.scope;
  }

  tracedTest(): Test | undefined {
    return this.context.getStore();
  }

  currentSuite(): Scope {
    // A root hook serves every file, whichever defined it.
    const inRootHook = this.currentPhase.endsWith("All");
    return this.suites.at(-1) ?? (inRootHook ? this.file.scope : this.files.scope);
  }

  phase(): Phase {
    return this.currentPhase;
  }

  coverage(path: string): Coverage {
    const states = [...(this.states.get(path) ?? [])];
    return {
      skipped: states
        .filter(([, state]) => state !== "passed" && state !== "failed")
        .map(([title]) => title),
      cutShort: this.failedPaths.has(path) || this.failedPaths.has(this.file.firstPath),
    };
  }

  /** Mocha does not note which file has defined a root hook. */
  hookAdded(hook: object): void {
    this.hookPaths.set(hook, this.file.path);
  }

  /** Must come before `.only` takes the other tests out of their suites. */
  runStarted(runner: MochaRunner): void {
    this.runner = runner;
    this.root = runner.suite;
    this.currentPhase = "between";
    runner.suite.eachTest((test) => this.note(test));
  }

  owns({ parent }: Runnable): boolean {
    let suite = parent;
    while (suite.parent) suite = suite.parent;
    return suite === this.root;
  }

  /** One of the runner's events, before any reporter gets it. */
  event(name: string, subject: unknown): void {
    if (name === "suite") this.suiteStarted(subject as MochaSuite);
    else if (name === "suite end") this.suiteEnded(subject as MochaSuite);
    else if (name === "test") this.testStarted(subject as Runnable);
    else if (name === "retry" && this.attempt) this.attempt.retried = true;
    else if (name === "test end") this.note(subject as Runnable);
    else if (name === "fail") this.failedPaths.add(this.file.path);
  }

  /** Runs a test's body or a hook. Mocha reports a test as its body ends, so it is judged then. */
  run(runnable: Runnable, action: Runnable["run"], done: (error?: unknown) => void): void {
    const kind =
      runnable.type === "test"
        ? "body"
        : /"(\w+ \w+)" hook/.exec(runnable.originalTitle ?? runnable.title)?.[1];
    if (kind?.endsWith("all")) this.suiteHookStarted(runnable, kind === "before all");
    else this.currentPhase = kind === "after each" ? "afterEach" : "test";
    const { attempt } = this;

    const finish = (error: unknown): void => {
      const failed = Boolean(error) && !isSkip(error);
      if (attempt) attempt.failed ||= failed;
      else this.setupFailed ||= failed;
      const outcome = attempt && (kind === "body" || failed) ? this.judge(attempt, error) : error;
      this.context.run(undefined, () => done(outcome));
    };
    this.context.run(attempt?.scope, () => {
      if (attempt) this.file.observer?.stepStarted(kind === "body" ? "body" : "hook");
      // A tick after a microtask comes once the promises that the body left have settled.
      action((error) =>
        kind === "body"
          ? void Promise.resolve().then(() => nextTick(finish, error))
          : finish(error),
      );
    });
  }

  private judge(attempt: Attempt, own: unknown): unknown {
    const lines = (this.lines = []);
    const errors = attempt.scope.judge(attempt.failed);
    this.lines = undefined;
    if (isSkip(own)) {
      attempt.errors.push(...errors);
      return own;
    }
    attempt.failed ||= errors.length > 0;
    return attempt.failed ? combine([...(own ? [own] : []), ...errors], lines) : own;
  }

  private note(test: Runnable): void {
    const path = test.file ?? this.file.firstPath;
    getOrCreate(this.states, path, () => new Map()).set(test.fullTitle(), test.state);
  }

  private suiteStarted(suite: MochaSuite): void {
    this.endAttempt();
    this.currentPhase = "between";
    this.files.enter(suite.root ? undefined : suite.file);
    if (!suite.root) this.suites.push(new Scope());
    this.file.observer?.suiteStarted(this.currentSuite());
  }

  private suiteHookStarted(hook: Runnable, before: boolean): void {
    this.endAttempt();
    this.currentPhase = before ? "beforeAll" : "afterAll";
    if (!hook.parent.root) return;
    this.files.enter(this.hookPaths.get(hook));
    this.file.observer?.suiteResumed(this.currentSuite());
  }

  private testStarted(test: Runnable): void {
    const previous = this.attempt?.retried ? this.attempt.scope : undefined;
    this.endAttempt();
    this.files.enter(test.file);
    const scope = new Test(test.fullTitle(), false, previous);
    this.attempt = { scope, test, failed: false, retried: false, errors: [] };
    this.currentPhase = "test";
    this.file.observer?.testStarted(scope);
  }

  private endAttempt(): void {
    const { attempt } = this;
    if (!attempt) return;
    const errors = [...attempt.errors, ...attempt.scope.end(attempt.failed)];
    this.attempt = undefined;
    this.currentPhase = "between";
    if (!attempt.retried)
      this.report(attempt.test.parent, `console output after "${attempt.test.title}"`, errors);
    this.file.observer?.suiteResumed(this.currentSuite());
  }

  private suiteEnded(suite: MochaSuite): void {
    this.endAttempt();
    const errors = suite.root ? this.files.end(this.setupFailed) : this.suites.pop()!.end(false);
    this.report(suite, "console output outside any test", errors);
    if (suite.root) this.context.disable();
    else this.file.observer?.suiteResumed(this.currentSuite());
  }

  /** As the failure of a hook that does not exist. A real one that throws aborts the other tests. */
  private report(parent: MochaSuite, title: string, errors: readonly unknown[]): void {
    if (!errors.length) return;
    const [only, ...others] = this.states.keys();
    const file = parent.file ?? (others.length ? undefined : only);
    const hook = Object.assign(new this.mocha.Hook(title, () => undefined), {
      parent,
      ctx: parent.ctx,
      file,
    });
    this.runner!.fail(hook, combine(errors, []));
  }
}
