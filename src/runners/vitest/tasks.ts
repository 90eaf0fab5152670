import type { Scope, Test } from "../../core/scope/scope";
import { watched } from "../../core/scope/watched";
import type { AsyncContext } from "../../platform/interface";
import type { Authorship, Run } from "../../run/run";
import { type AroundEach, followAttempts, type OnTry } from "./attempt-bounds";
import type { TaskEvents } from "./events";
import { addErrors, descendants, fullName, hasFailed, type Task } from "./task";

export interface TaskTools {
  /** A suite's `aroundEach` hooks, where Vitest has them. */
  readonly aroundEachOf: (suite: Task) => AroundEach[] | undefined;
  /** Undefined in a browser. */
  readonly createContext: () => AsyncContext<Scope> | undefined;
  /** Vitest does not say which hook is running. */
  readonly hookAuthorship: Authorship;
}

/** Tells the run what Vitest does with a file's tasks, and puts errors on them. */
export class Tasks implements TaskEvents {
  fileTask: Task | undefined;
  private context: AsyncContext<Scope> | undefined;
  private onTry: OnTry | undefined;
  private readonly byTest = new WeakMap<Test, Task>();
  private readonly started = new WeakSet<Task>();
  /** The errors of a `test.fails`, which must wait until Vitest has inverted its result. */
  private readonly waiting = new WeakMap<Task, unknown[]>();
  private readonly fileErrors: unknown[] = [];

  constructor(
    private readonly run: Run,
    private readonly tools: TaskTools,
  ) {}

  taskOf(test: Test): Task | undefined {
    return this.byTest.get(test);
  }

  /** The body of this suite, or the top of the file, runs from here on. */
  defining(suite: Task | undefined): void {
    this.run.enter(this.scopeOf(suite), "define");
  }

  /** Runs `action` so that the work which it starts is the file's, and no test's. */
  outsideTests(action: () => unknown): unknown {
    return this.context ? this.context.run(this.run.root, action) : action();
  }

  suiteStarted(task: Task): void {
    if (task.file === task) return this.fileStarted(task);
    if (task.mode === "skip" || task.mode === "todo" || task.result?.state === "fail") return;
    this.startSuite(task);
  }

  attemptStarted(task: Task): void {
    this.onTry?.(task);
  }

  mocksReset(): void {
    this.run.advance("beforeEach", this.tools.hookAuthorship);
  }

  bodyStarted(): void {
    this.run.advance("body");
  }

  bodyEnded(task: Task): void {
    const test = this.run.find(task);
    if (test && !test.ended) this.run.enter(test, "afterEach");
  }

  testEnded(task: Task): void {
    const test = this.run.find(task);
    if (!test) return;
    test.step = "between";
    addErrors(task, this.waiting.get(task) ?? []);
    this.resume(test.parent!);
  }

  suiteEnded(task: Task): void {
    if (!this.started.has(task)) return;
    if (task === this.fileTask) return this.endFile(task);
    const scope = this.scopeOf(task);
    addErrors(task, this.run.close(scope, false));
    this.resume(scope.parent!);
  }

  private scopeOf(suite: Task | undefined): Scope {
    const { run } = this;
    return suite && suite.file !== suite
      ? run.describe(suite, this.scopeOf(suite.suite))
      : run.root;
  }

  private fileStarted(task: Task): void {
    if (this.fileTask) return;
    this.fileTask = task;
    // No further event comes for a file that has failed to load, or has no test to run.
    if (task.result?.state === "fail") return this.run.failToLoad();
    if (task.mode === "skip" || task.mode === "todo") return this.endFile(task);

    // On Node 20, an async context slows every promise in the process.
    if (watched().current ?? descendants(task).some((one) => one.concurrent))
      this.context = this.tools.createContext();
    this.run.trace = () => this.context?.getStore();
    const attempts = { start: this.startAttempt.bind(this), end: this.endAttempt.bind(this) };
    this.onTry = followAttempts(task, attempts, this.tools.aroundEachOf);
    this.startSuite(task);
  }

  private startSuite(task: Task): void {
    const scope = this.scopeOf(task);
    if (scope.parent) scope.parent.step = "between";
    this.started.add(task);
    this.context?.enterWith(scope);
    this.run.enter(scope, "beforeAll", scope.parent ? undefined : this.tools.hookAuthorship);
  }

  private endFile(task: Task): void {
    const suites = [task, ...descendants(task)].filter(({ type }) => type === "suite");
    const failed = suites.some(({ result }) => result?.errors?.length);
    addErrors(task, [...this.fileErrors, ...this.run.close(this.run.root, failed)]);
    this.context?.disable();
  }

  private startAttempt(task: Task): void {
    const { run } = this;
    const parent = this.scopeOf(task.suite);
    run.enter(parent, "between");
    const test = run.open(task, {
      name: fullName(task),
      parent,
      concurrent: task.concurrent,
      timeLimit: () => task.timeout || Infinity,
    });
    if (test.previous) test.previous.step = "between";
    this.byTest.set(test, task);
    this.context?.enterWith(test);
    run.enter(test, "beforeEach", this.tools.hookAuthorship);
  }

  private endAttempt(task: Task): void {
    const test = this.run.find(task)!;
    const errors = this.run.close(test, hasFailed(task));
    // Vitest forgets the errors of a test that skipped itself, and sends no event for its end.
    if (task.result?.state === "skip") {
      this.fileErrors.push(...errors);
      return this.resume(test.parent!);
    }
    if (task.fails) this.waiting.set(task, errors);
    else addErrors(task, errors);
    if (task.result?.state === "fail") this.run.enter(test, "reporting");
  }

  /** No event comes before a suite's `afterAll` hooks, which may follow any of its children. */
  private resume(suite: Scope): void {
    if (![...this.run.running].some((test) => test.isWithin(suite)))
      this.run.enter(suite, "afterAll");
  }
}
