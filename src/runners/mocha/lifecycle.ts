import { AsyncLocalStorage } from "node:async_hooks";
import { Scope, Test } from "../../core/scope/scope";
import { messageOf } from "../../support/error";
import type { Completeness } from "../../run/runner";
import { DescribeBodies } from "../../run/describe-bodies";
import { FilesInProcess } from "../../run/files-in-process";
import type { FileRun, Lifecycle, Phase } from "../../run/runner";
import { combine, withNotes } from "./errors";
import type { Mocha, MochaRunner, MochaSuite, Runnable } from "./globals";
import { Inventory } from "./inventory";

interface Attempt {
  readonly scope: Test;
  readonly test: Runnable;
  /** The test as it was defined. Mocha retries a clone. */
  readonly original: Runnable;
  bodyRan?: boolean;
  failed: boolean;
  retried?: boolean;
  /** Our errors, until Mocha reports a failure with them. It drops those of a test that skips itself. */
  errors: unknown[];
  /** Held lines that wait for that failure. */
  readonly lines: string[];
}

/** What lasts for one of Mocha's runs: that of all files or, in a parallel worker, of one. */
class Run {
  readonly suites: { suite: MochaSuite; scope: Scope }[] = [];
  /** That of the root hooks, which serve every file, whichever defined them. */
  readonly rootScope = new Scope();
  /** The hooks that stand for our failures outside a test's result. */
  readonly reported: Runnable[] = [];
  runner: MochaRunner | undefined;
  root: MochaSuite | undefined;
  phase: Phase = "import";
  setupFailed = false;
  /** Whether the process may have another run, which will not load the setup files again. */
  pauses = false;

  constructor(readonly inventory: Inventory) {}
}

/** Follows the runs of one process. */
export class MochaLifecycle implements Lifecycle {
  /** Where held lines go, while a failure is being made. */
  lines: string[] | undefined;
  private readonly files: FilesInProcess;
  private readonly context = new AsyncLocalStorage<Test | undefined>();
  private readonly bodies: DescribeBodies<MochaSuite>;
  private run: Run;
  private attempt: Attempt | undefined;

  constructor(
    private readonly file: FileRun,
    private readonly mocha: Mocha,
  ) {
    this.files = new FilesInProcess(file);
    this.run = new Run(new Inventory(file));
    this.bodies = new DescribeBodies(file, (one) =>
      this.run.suites.some(({ suite }) => suite === one),
    );
  }

  currentTest(): Test | undefined {
    return this.context.getStore() ?? this.attempt?.scope;
  }

  tracedTest(): Test | undefined {
    return this.context.getStore();
  }

  currentSuite(): Scope {
    const { suites, phase, rootScope } = this.run;
    return suites.at(-1)?.scope ?? (phase.endsWith("All") ? rootScope : this.files.scope);
  }

  phase(): Phase {
    return this.run.phase;
  }

  completeness(path: string): Completeness {
    return this.run.inventory.completeness(path);
  }

  get running(): boolean {
    return this.run.root !== undefined;
  }

  /** Whether it is a part of the run. A test may run a Mocha of its own, which is left alone. */
  owns(part: { parent?: MochaSuite }): boolean {
    return part.parent ? this.owns(part.parent) : part === this.run.root;
  }

  /** With no path, a file has finished loading. */
  loading(path?: string): void {
    if (path) this.run.inventory.addFile(path);
    this.files.enter(path);
  }

  /** Runs the body of a `describe`. */
  describe(suite: MochaSuite, body: () => unknown): unknown {
    if (this.run.phase !== "import") return body();
    this.bodies.started(suite);
    try {
      return body();
    } finally {
      this.bodies.ended(this.files.scope);
    }
  }

  defined(part: Runnable | MochaSuite, isTest: boolean): void {
    const { inventory } = this.run;
    inventory.add(part, !this.running);
    if (isTest) inventory.expect(part as Runnable);
  }

  /** Must come before `.only` takes the other tests out of their suites. */
  runStarted(
    runner: MochaRunner,
    { pauses, partial }: { pauses: boolean; partial: boolean },
  ): void {
    const { inventory } = Object.assign(this.run, { runner, root: runner.suite, pauses });
    this.files.enter();
    this.run.phase = "between";
    inventory.partial ||= partial;
    // Some may have been defined before we were loaded.
    runner.suite.eachTest((test) => inventory.expect(test));
  }

  /** One of the runner's events, before any reporter gets it. Returns the error to give them. */
  event(name: string, subject: unknown, error: unknown): unknown {
    const { attempt } = this;
    if (name === "suite") this.suiteStarted(subject as MochaSuite);
    else if (name === "suite end") this.suiteEnded(subject as MochaSuite);
    else if (name === "test") this.testStarted(subject as Runnable);
    else if (name === "pass" && attempt?.bodyRan) this.run.inventory.ran(attempt.original);
    else if (name === "fail") this.run.inventory.currentFileFailed();
    else if (name === "retry" && attempt) attempt.retried = true;
    return name === "fail" || name === "retry" ? this.failedWith(error) : error;
  }

  /** Runs a test's body or a hook. Mocha reports a test as its body ends, so it is judged then. */
  runOne(runnable: Runnable, action: Runnable["run"], done: (error?: unknown) => void): void {
    const isBody = runnable === this.attempt?.test;
    const kind = isBody ? undefined : /^"(\w+ \w+)" hook/.exec(runnable.title)?.[1];
    if (kind?.endsWith("all")) this.suiteHookStarted(runnable, kind === "before all");
    else this.run.phase = kind === "after each" ? "afterEach" : "test";
    const { attempt } = this;
    if (isBody) attempt!.bodyRan = true;

    this.context.run(attempt?.scope, () => {
      if (attempt) this.file.observer?.stepStarted(isBody ? "body" : "hook");
      action((own) => {
        const failed = Boolean(own) && !runnable.pending;
        if (!attempt) this.run.setupFailed ||= failed;
        else if (isBody || failed) this.judge(attempt, failed);

        const outcome = own || (isBody ? attempt!.errors[0] : undefined);
        this.context.run(undefined, () => done(outcome));
      });
    });
  }

  /** Mocha starts no suite where no test matches, and the parent of parallel workers none of its own. */
  runEnded(): void {
    const { root, rootScope, setupFailed, pauses } = this.run;
    if (!root) return;
    this.endAttempt();
    const errors = rootScope.end(setupFailed);
    errors.push(...(pauses ? this.files.pause(setupFailed) : this.files.end(setupFailed)));
    this.closeSuite(root, errors);
    this.context.disable();
    this.run = new Run(new Inventory(this.file));
    this.run.inventory.partial = true;
  }

  private judge(attempt: Attempt, failed: boolean): void {
    attempt.failed ||= failed;
    this.lines = attempt.lines;
    try {
      attempt.errors.push(...attempt.scope.judge(attempt.failed));
    } catch (error) {
      // Mocha would swallow it, and exit with 0 in the middle of the run.
      attempt.errors.push(error);
    }
    this.lines = undefined;
  }

  private failedWith(error: unknown): unknown {
    const { attempt } = this;
    // Mocha makes an error of anything else, but not for a retry.
    if (typeof error !== "object" || !error) return error;
    if (!attempt) return withNotes(error as Error, []);
    attempt.failed = true;
    if (attempt.bodyRan) this.run.inventory.ran(attempt.original);
    const others = attempt.errors.splice(0).filter((one) => one !== error);
    return withNotes(error as Error, [...others.map(messageOf), ...attempt.lines.splice(0)]);
  }

  private suiteStarted(suite: MochaSuite): void {
    this.endAttempt();
    this.run.phase = "between";
    this.files.enter(suite.parent && this.run.inventory.pathOf(suite));
    if (suite.parent) this.run.suites.push({ suite, scope: new Scope() });
    this.file.observer?.suiteStarted(this.currentSuite());
  }

  private suiteHookStarted(hook: Runnable, before: boolean): void {
    this.endAttempt();
    this.run.phase = before ? "beforeAll" : "afterAll";
    if (hook.parent.parent) return;
    this.files.enter(this.run.inventory.pathOf(hook));
    this.file.observer?.suiteResumed(this.currentSuite());
  }

  private testStarted(test: Runnable): void {
    const previous = this.attempt?.retried ? this.attempt : undefined;
    const original = previous?.original ?? test;
    this.endAttempt();
    this.files.enter(this.run.inventory.pathOf(original));
    const scope = new Test(test.fullTitle(), false, previous?.scope);
    this.attempt = { scope, test, original, failed: false, errors: [], lines: [] };
    this.run.phase = "test";
    this.file.observer?.testStarted(scope);
  }

  private endAttempt(): void {
    const { attempt } = this;
    if (!attempt) return;
    const { scope, test, errors, lines } = attempt;
    errors.push(...scope.end(attempt.failed));
    this.attempt = undefined;
    this.run.phase = "between";
    if (errors.length && !attempt.retried)
      this.report(test.parent, `console output after "${test.title}"`, [...errors, ...lines]);
    this.file.observer?.suiteResumed(this.currentSuite());
  }

  private suiteEnded(suite: MochaSuite): void {
    if (!suite.parent) return this.runEnded();
    this.endAttempt();
    this.closeSuite(suite, this.run.suites.pop()?.scope.end(false) ?? []);
    this.file.observer?.suiteResumed(this.currentSuite());
  }

  /** Some reporters show only the hooks in a suite's lists. Any sooner, and Mocha would run ours. */
  private closeSuite(suite: MochaSuite, errors: readonly unknown[]): void {
    if (errors.length) this.report(suite, "console output outside any test", errors);
    const hooks = this.run.reported.filter(({ parent }) => parent === suite);
    if (hooks.length) suite.getHooks("afterAll").push(...hooks);
  }

  /** As the failure of a hook that never ran. A real one that throws aborts the other tests. */
  private report(parent: MochaSuite, title: string, errors: readonly unknown[]): void {
    const { inventory, reported, runner } = this.run;
    const hook = Object.assign(new this.mocha.Hook(title, () => undefined), {
      parent,
      ctx: parent.ctx,
      file: parent.file ?? inventory.onlyFile,
    });
    reported.push(hook);
    runner!.fail(hook, combine(errors));
  }
}
