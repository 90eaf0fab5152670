import { AsyncLocalStorage } from "node:async_hooks";
import type { Scope, Test } from "../../core/scope/scope";
import type { Authorship, Run } from "../../run/run";
import type { Completeness } from "../../run/runner";
import { messageOf } from "../../support/error";
import { getOrCreate } from "../../support/maps";
import { combine, fitFailure, withNotes } from "./errors";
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

/** What lasts for one of Mocha's own runs: that of all files or, in a parallel worker, of one. */
class Pass {
  /** The hooks that stand for our failures outside a test's result, until their suite ends. */
  readonly reported = new Map<MochaSuite, Runnable[]>();
  runner: MochaRunner | undefined;
  root: MochaSuite | undefined;
  setupFailed = false;
  /** Whether the process may have another, which will not load the setup files again. */
  pauses = false;

  constructor(readonly inventory: Inventory) {}
}

/** Outside the test files, all that loads is a setup file. */
export const SETUP_FILES: Authorship = { isForeign: () => true };

/** Tells the run what Mocha does in one process, and reports errors through it. */
export class MochaTests {
  /** Where held lines go, while a failure is being made. */
  lines: string[] | undefined;
  private readonly context = new AsyncLocalStorage<Test | undefined>();
  private pass: Pass;
  private attempt: Attempt | undefined;
  private runnable: Runnable | undefined;

  constructor(
    private readonly run: Run,
    private readonly mocha: Mocha,
  ) {
    this.pass = new Pass(new Inventory(run));
    run.trace = () => this.context.getStore();
  }

  completeness(path: string): Completeness {
    return this.pass.inventory.completeness(path);
  }

  get running(): boolean {
    return this.pass.root !== undefined;
  }

  /** Whether it is a part of the run. A test may run a Mocha of its own, which is left alone. */
  owns(part: { parent?: MochaSuite }): boolean {
    return part.parent ? this.owns(part.parent) : part === this.pass.root;
  }

  /** With no path, a file has finished loading. */
  loading(path?: string): void {
    if (!path) return this.run.enter(this.run.root, "define", SETUP_FILES);
    this.pass.inventory.addFile(path);
    this.run.enter(this.fileScope(path), "define");
  }

  /** Runs the body of a `describe`. */
  describe(suite: MochaSuite, body: () => unknown): unknown {
    if (this.running) return body();
    const { owner, authorship } = this.run;
    this.run.enter(this.scopeOf(suite), "define");
    try {
      return body();
    } finally {
      this.run.enter(owner, "define", authorship);
    }
  }

  defined(part: Runnable | MochaSuite, isTest: boolean): void {
    const { inventory } = this.pass;
    inventory.add(part, !this.running);
    if (isTest) inventory.expect(part as Runnable);
  }

  /** Must come before `.only` takes the other tests out of their suites. */
  runStarted(
    runner: MochaRunner,
    { pauses, partial }: { pauses: boolean; partial: boolean },
  ): void {
    const { inventory } = Object.assign(this.pass, { runner, root: runner.suite, pauses });
    this.run.enter(this.run.root, "between");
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
    else if (name === "pass" && attempt?.bodyRan) this.pass.inventory.ran(attempt.original);
    else if (name === "fail") this.pass.inventory.currentFileFailed();
    else if (name === "retry" && attempt) attempt.retried = true;
    return name === "fail" || name === "retry" ? this.failedWith(error) : error;
  }

  /** Runs a test's body or a hook. Mocha reports a test as its body ends, so it is judged then. */
  runOne(runnable: Runnable, action: Runnable["run"], done: (error?: unknown) => void): void {
    const isBody = runnable === this.attempt?.test;
    const kind = isBody ? undefined : /^"(\w+ \w+)" hook/.exec(runnable.title)?.[1];
    this.runnable = runnable;
    if (kind?.endsWith("all")) this.suiteHookStarted(runnable, kind === "before all");
    const { attempt } = this;
    if (isBody) attempt!.bodyRan = true;

    this.context.run(attempt?.scope, () => {
      const step = isBody ? "body" : kind === "after each" ? "afterEach" : "beforeEach";
      if (attempt) this.run.enter(attempt.scope, step, this.authorshipOf(runnable));
      action((own) => {
        const failed = Boolean(own) && !runnable.pending;
        if (!attempt) this.pass.setupFailed ||= failed;
        else if (isBody || failed) this.judge(attempt, failed);

        const outcome = own || (isBody ? attempt!.errors[0] : undefined);
        this.context.run(undefined, () => done(fitFailure(outcome)));
      });
    });
  }

  /** Mocha starts no suite where no test matches, and the parent of parallel workers none of its own. */
  runEnded(): void {
    const { run } = this;
    const { root, setupFailed, pauses } = this.pass;
    if (!root) return;
    this.endAttempt();
    this.closeSuite(root, pauses ? run.pause(setupFailed) : run.close(run.root, setupFailed));
    this.context.disable();
    this.pass = new Pass(new Inventory(run));
    this.pass.inventory.partial = true;
  }

  private readonly timeLimit = (): number => this.runnable?.timeout() || Infinity;

  /** That of the root hooks, which serve every file, whichever defined them. */
  private get rootHooks(): Scope {
    return this.run.describe(this.pass, this.run.root);
  }

  private fileScope(path: string): Scope {
    return path === this.run.root.path ? this.rootHooks : this.run.file(path, this.rootHooks);
  }

  private scopeOf(suite: MochaSuite): Scope {
    return suite.parent ? this.run.describe(suite, this.parentOf(suite)) : this.rootHooks;
  }

  private parentOf(part: Runnable | MochaSuite): Scope {
    const { parent } = part;
    return parent?.parent ? this.scopeOf(parent) : this.fileScope(this.pass.inventory.pathOf(part));
  }

  /** A root hook runs for the tests of all files, and is foreign to all but its own. */
  private authorshipOf(runnable: Runnable): Authorship | undefined {
    if (runnable.parent.parent || runnable === this.attempt?.test) return undefined;
    const path = this.pass.inventory.pathOf(runnable);
    return { isForeign: () => path !== this.run.path || path === this.run.root.path };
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
    if (attempt.bodyRan) this.pass.inventory.ran(attempt.original);
    const others = attempt.errors.splice(0).filter((one) => one !== error);
    return withNotes(error as Error, [...others.map(messageOf), ...attempt.lines.splice(0)]);
  }

  private suiteStarted(suite: MochaSuite): void {
    this.endAttempt();
    this.run.enter(this.scopeOf(suite), "between");
  }

  private suiteHookStarted(hook: Runnable, before: boolean): void {
    this.endAttempt();
    const scope = this.scopeOf(hook.parent);
    if (!hook.parent.parent) scope.path = this.pass.inventory.pathOf(hook);
    scope.timeLimit = this.timeLimit;
    this.run.enter(scope, before ? "beforeAll" : "afterAll", this.authorshipOf(hook));
  }

  private testStarted(test: Runnable): void {
    const original = this.attempt?.retried ? this.attempt.original : test;
    this.endAttempt();
    const { timeLimit } = this;
    const parent = this.parentOf(original);
    const scope = this.run.open(original, { name: test.fullTitle(), parent, timeLimit });
    this.attempt = { scope, test, original, failed: false, errors: [], lines: [] };
    this.run.enter(scope, "beforeEach");
  }

  private endAttempt(): void {
    const { attempt } = this;
    if (!attempt) return;
    const { scope, test, errors, lines } = attempt;
    errors.push(...this.run.close(scope, attempt.failed));
    this.attempt = undefined;
    if (errors.length && !attempt.retried)
      this.report(test.parent, `console output after "${test.title}"`, [...errors, ...lines]);
  }

  private suiteEnded(suite: MochaSuite): void {
    if (!suite.parent) return this.runEnded();
    this.endAttempt();
    this.closeSuite(suite, this.run.close(this.scopeOf(suite), false));
  }

  /** Some reporters show only the hooks in a suite's lists. Any sooner, and Mocha would run ours. */
  private closeSuite(suite: MochaSuite, errors: readonly unknown[]): void {
    if (errors.length) this.report(suite, "console output outside any test", errors);
    const hooks = this.pass.reported.get(suite);
    if (hooks) suite.getHooks("afterAll").push(...hooks);
  }

  /** As the failure of a hook that never ran. A real one that throws aborts the other tests. */
  private report(parent: MochaSuite, title: string, errors: readonly unknown[]): void {
    const { inventory, reported, runner } = this.pass;
    const hook = Object.assign(new this.mocha.Hook(title, () => undefined), {
      parent,
      ctx: parent.ctx,
      file: parent.file ?? inventory.onlyFile,
    });
    getOrCreate(reported, parent, () => []).push(hook);
    runner!.fail(hook, combine(errors.map(fitFailure)));
  }
}
