import { Scope, Test } from "../../core/scope/scope";
import type { AsyncContext } from "../../platform/interface";
import type { Completeness } from "../../run/runner";
import type { FileRun, Lifecycle, Phase } from "../../run/runner";
import { runningAlone } from "../../run/running-alone";
import { type AroundEach, followAttempts, type OnTry } from "./attempt-bounds";
import type { TaskEvents } from "./events";
import { addErrors, completenessOf, descendants, fullName, hasFailed, type Task } from "./task";
import { type TaskRun, testOf, trackByContext, trackByOrder } from "./tracking";

export interface LifecycleTools {
  /** A suite's `aroundEach` hooks, where Vitest has them. */
  readonly aroundEachOf: (suite: Task) => AroundEach[] | undefined;
  createContext(): AsyncContext<TaskRun> | undefined;
}

/** Follows a Vitest file: opens a scope for each suite and attempt, and reports what ends them. */
export class VitestLifecycle implements Lifecycle, TaskEvents {
  /** The latest run of each task. */
  private readonly runs = new WeakMap<Task, TaskRun>();
  private readonly running = new Set<TaskRun>();
  private tracker = trackByOrder(this.running);
  private onTry: OnTry | undefined;
  fileTask: Task | undefined;
  private readonly fileErrors: unknown[] = [];

  constructor(
    private readonly file: FileRun,
    private readonly tools: LifecycleTools,
  ) {}

  currentTest(): Test | undefined {
    return testOf(this.current());
  }

  tracedTest(): Test | undefined {
    return testOf(this.tracker.traced());
  }

  currentSuite(): Scope | undefined {
    const shared = this.tracker.sharedScope();
    return shared ?? (this.phase() === "beforeAll" ? this.current()?.scope : undefined);
  }

  phase(): Phase {
    const run = this.current();
    if (!run) return this.fileTask ? "between" : "import";
    if (run.phase) return run.phase;
    if (run.scope.ended) return "between";
    return run.task.tasks?.some(({ result }) => result) ? "afterAll" : "beforeAll";
  }

  completeness(): Completeness {
    return completenessOf(this.fileTask!);
  }

  taskOf(test: Test): Task | undefined {
    const run = this.current();
    return run?.scope === test ? run.task : undefined;
  }

  /** Whether the code that is running may be inside this suite. */
  isInside(suite: Task): boolean {
    const current = this.current();
    const within = (run?: TaskRun): boolean => !!run && (run.task === suite || within(run.parent));
    return current ? within(current) : [...this.running].some(within);
  }

  /** Runs `action` so that the work which it starts is the file's, and no test's. */
  outsideTests(action: () => unknown): unknown {
    return this.tracker.within(this.runs.get(this.fileTask!)!, action);
  }

  suiteStarted(task: Task): void {
    if (task.file === task) return this.fileStarted(task);
    if (task.mode === "skip" || task.mode === "todo" || task.result?.state === "fail") return;
    const { scope } = this.enter({ scope: new Scope(), task, parent: this.parentOf(task) });
    this.file.observer?.suiteStarted(scope);
  }

  attemptStarted(task: Task): void {
    this.onTry?.(task);
  }

  mocksReset(): void {
    this.file.observer?.stepStarted("hook");
  }

  bodyStarted(): void {
    this.file.observer?.stepStarted("body");
  }

  bodyEnded(task: Task): void {
    const run = this.runs.get(task);
    if (run) run.phase = "afterEach";
    this.file.observer?.stepStarted("hook");
  }

  testEnded(task: Task): void {
    const run = this.runs.get(task);
    if (!run) return;
    run.phase = "between";
    addErrors(task, run.errors ?? []);
    this.resume(run.parent);
  }

  suiteEnded(task: Task): void {
    const run = this.runs.get(task);
    if (!run) return;
    if (task === this.fileTask) return this.endFile(task);
    addErrors(task, run.scope.end(false));
    this.resume(run.parent);
  }

  private fileStarted(task: Task): void {
    if (this.fileTask) return;
    this.fileTask = task;
    // No further event comes for a file that has failed to load, or has no test to run.
    if (task.result?.state === "fail") return this.file.failToLoad();
    if (task.mode === "skip" || task.mode === "todo") return this.endFile(task);

    // On Node 20, an async context slows every promise in the process.
    const needsContext = this.file.observer ?? descendants(task).some((one) => one.concurrent);
    const context = needsContext ? this.tools.createContext() : undefined;
    if (context) this.tracker = trackByContext(context);
    const attempts = { start: this.startAttempt.bind(this), end: this.endAttempt.bind(this) };
    this.onTry = followAttempts(task, attempts, this.tools.aroundEachOf);
    this.enter({ scope: this.file.scope, task });
    this.file.observer?.suiteStarted(this.file.scope);
  }

  private endFile(task: Task): void {
    const suites = [task, ...descendants(task)].filter(({ type }) => type === "suite");
    const failed = suites.some(({ result }) => result?.errors?.length);
    addErrors(task, [...this.fileErrors, ...this.file.scope.end(failed)]);
    this.tracker.close();
  }

  private startAttempt(task: Task): void {
    const previous = this.runs.get(task);
    if (previous) previous.phase = "between";
    const scope = new Test(fullName(task), task.concurrent === true, testOf(previous));
    const run: TaskRun = { scope, task, parent: this.parentOf(task), phase: "test" };
    this.running.add(run);
    this.enter(run);
    this.file.observer?.testStarted(scope);
  }

  private endAttempt(task: Task): void {
    const run = this.runs.get(task)!;
    const errors = run.scope.end(hasFailed(task));
    this.running.delete(run);
    if (!this.running.size) errors.push(...this.tracker.idle());
    // Vitest forgets the errors of a test that skipped itself, and sends no event for its end.
    if (task.result?.state === "skip") {
      this.fileErrors.push(...errors);
      run.phase = "between";
      return this.resume(run.parent);
    }
    if (task.fails) run.errors = errors;
    else addErrors(task, errors);
    run.phase = task.result?.state === "fail" ? "reporting" : "between";
  }

  private parentOf({ suite, file }: Task): TaskRun | undefined {
    return this.runs.get(suite ?? file);
  }

  private enter(run: TaskRun): TaskRun {
    this.runs.set(run.task, run);
    this.tracker.enter(run);
    return run;
  }

  private resume(run: TaskRun | undefined): void {
    if (!run || this.running.size) return;
    this.tracker.resume(run);
    this.file.observer?.suiteResumed(run.scope);
  }

  private current(): TaskRun | undefined {
    let run = this.tracker.current();
    if (run?.phase) return run;
    const alone = runningAlone(this.running);
    if (alone) return alone;
    // A suite's context reaches the code of its parent that comes after it.
    while (run?.scope.ended && run.parent) run = run.parent;
    return run;
  }
}
