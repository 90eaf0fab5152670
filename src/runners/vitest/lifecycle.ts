import type { CallSite } from "../../core/call/trace";
import { Scope, Test } from "../../core/scope/scope";
import type { AsyncContext } from "../../platform/interface";
import type { Coverage } from "../../report/baseline/measurement";
import type { FileRun, Lifecycle, Phase } from "../runner";
import type { TaskEvents } from "./events";
import {
  addErrors,
  coverageOf,
  descendants,
  fullName,
  hasFailed,
  type Task,
  type TestHook,
} from "./task";

type AroundEach = (run: () => Promise<void>, context: { task: Task }) => Promise<void>;

export interface LifecycleTools {
  /** A suite's `aroundEach` hooks, where Vitest has them. */
  aroundEachOf(suite: Task): AroundEach[] | undefined;
  createContext(): AsyncContext<Place> | undefined;
}

/** A suite, or one attempt at a test. */
export interface Place {
  readonly scope: Scope;
  readonly task: Task;
  readonly parent?: Place;
  phase?: "test" | "afterEach" | "reporting" | "between";
  /** The errors of a `test.fails`, which must wait until Vitest has inverted its result. */
  errors?: unknown[];
  /** The `onTestFailed` hooks that Vitest dropped, since the test had not failed by then. */
  unusedHooks?: TestHook[];
}

/** Follows a Vitest file. Async context tells concurrent tests, and their leftovers, apart. */
export class VitestLifecycle implements Lifecycle, TaskEvents {
  started = false;
  private context: AsyncContext<Place> | undefined;
  /** The latest place of each task. */
  private readonly places = new WeakMap<Task, Place>();
  private readonly running = new Set<Place>();
  /** The place that was entered last, for where there is no async context. */
  private latest: Place | undefined;
  fileTask: Task | undefined;
  /** With no async context, what concurrent tests mock lasts until the last of them has ended. */
  private batch: Scope | undefined;
  private filePlace: Place | undefined;
  private readonly fileErrors: unknown[] = [];
  /** Whether attempts start and end in a hook of ours, outside the file's own `aroundEach`. */
  private around = false;

  constructor(
    private readonly file: FileRun,
    private readonly tools: LifecycleTools,
  ) {}

  currentTest(): Test | undefined {
    return testOf(this.place());
  }

  tracedTest(): Test | undefined {
    return testOf(this.context?.getStore());
  }

  currentSuite(): Scope | undefined {
    if (!this.context && this.running.size) return (this.batch ??= new Scope());
    return this.phase() === "beforeAll" ? this.place()?.scope : undefined;
  }

  phase(): Phase {
    const place = this.place();
    if (!place) return this.started ? "between" : "import";
    if (place.phase) return place.phase;
    if (place.scope.ended) return "between";
    return place.task.tasks?.some(({ result }) => result) ? "afterAll" : "beforeAll";
  }

  /** After an `await`, the body's stack is like that of any callback. */
  isInBody(sites: readonly CallSite[]): true | undefined {
    return (
      sites.some((site) => /[\\/]@?vitest[\\/](runner|dist)[\\/]/.test(site.getFileName() ?? "")) ||
      undefined
    );
  }

  coverage(): Coverage {
    return coverageOf(this.fileTask!);
  }

  taskOf(test: Test): Task | undefined {
    const place = this.place();
    return place?.scope === test ? place.task : undefined;
  }

  /** Runs `action` so that the work which it starts is the file's, and no test's. */
  outsideTests(action: () => unknown): unknown {
    return this.context ? this.context.run(this.filePlace!, action) : action();
  }

  suiteStarted(task: Task): void {
    if (task.file === task) return this.fileStarted(task);
    if (task.mode === "skip" || task.mode === "todo" || task.result?.state === "fail") return;
    const place = { scope: new Scope(), task, parent: this.places.get(task.suite ?? task.file) };
    this.enter(place);
    this.file.observer?.suiteStarted(place.scope);
  }

  attemptStarted(task: Task): void {
    if (!this.around) this.enter(this.startAttempt(task));
  }

  mocksReset(): void {
    this.file.observer?.stepStarted("hook");
  }

  bodyStarted(): void {
    this.file.observer?.stepStarted("body");
  }

  bodyEnded(task: Task): void {
    const place = this.places.get(task)!;
    place.phase = "afterEach";
    this.file.observer?.stepStarted("hook");
    // These hooks run last in, first out: after the cleanup, and before `onTestFailed`.
    (task.onFinished ??= []).unshift(() => {
      if (!this.around) this.endAttempt(place);
      else if (task.result?.state !== "fail") place.unusedHooks = task.onFailed;
    });
  }

  testEnded(task: Task): void {
    const place = this.places.get(task);
    if (!place) return;
    place.phase = "between";
    addErrors(task, place.errors ?? []);
    this.resume(place.parent);
  }

  suiteEnded(task: Task): void {
    const place = this.places.get(task);
    if (!place) return;
    if (place === this.filePlace) {
      const suites = [task, ...descendants(task)].filter(({ type }) => type === "suite");
      return this.endFile(
        task,
        suites.some(({ result }) => result?.errors?.length),
      );
    }
    addErrors(task, place.scope.end(false));
    this.resume(place.parent);
  }

  private fileStarted(task: Task): void {
    if (this.started) return;
    this.started = true;
    this.fileTask = task;
    // No further event comes for a file that has failed to load, or has no test to run.
    if (task.result?.state === "fail") return this.file.failToLoad();
    if (task.mode === "skip" || task.mode === "todo") return this.endFile(task, false);

    const tasks = descendants(task);
    // On Node 20, an async context slows every promise in the process.
    if (this.file.observer ?? tasks.some(({ concurrent }) => concurrent)) {
      this.context = this.tools.createContext();
    }
    const hooksOf = (one: Task): unknown =>
      one.type === "suite" && this.tools.aroundEachOf(one)?.length;
    this.around = [task, ...tasks].some(hooksOf);
    if (this.around)
      this.tools.aroundEachOf(task)!.unshift((run, { task }) => this.runAround(run, task));

    this.filePlace = { scope: this.file.scope, task };
    this.enter(this.filePlace);
    this.file.observer?.suiteStarted(this.file.scope);
  }

  private endFile(task: Task, failed: boolean): void {
    addErrors(task, [...this.fileErrors, ...this.file.scope.end(failed)]);
    this.context?.disable();
  }

  private enter(place: Place): void {
    this.places.set(place.task, place);
    this.latest = place;
    this.context?.enterWith(place);
  }

  private resume(place: Place | undefined): void {
    if (!place || this.running.size) return;
    this.latest = place;
    this.file.observer?.suiteResumed(place.scope);
  }

  private place(): Place | undefined {
    let place = this.context ? this.context.getStore() : this.guess();
    if (place?.phase) return place;
    // Code that a suite started, such as a server, works for the test that is running alone.
    const [only] = this.running;
    if (this.running.size === 1 && !only!.task.concurrent) return only;
    // A suite's context reaches the code of its parent that comes after it.
    while (place?.scope.ended && place.parent) place = place.parent;
    return place;
  }

  /** Beside concurrent tests, a call with no async context has no known test. */
  private guess(): Place | undefined {
    const concurrent = [...this.running].some(({ task }) => task.concurrent);
    return concurrent ? undefined : this.latest;
  }

  private startAttempt(task: Task): Place {
    const previous = this.places.get(task);
    if (previous) previous.phase = "between";
    const scope = new Test(fullName(task), task.concurrent === true, testOf(previous));
    const place: Place = {
      scope,
      task,
      parent: this.places.get(task.suite ?? task.file),
      phase: "test",
    };
    this.running.add(place);
    this.file.observer?.testStarted(scope);
    return place;
  }

  private endAttempt(place: Place): void {
    const { task, scope } = place;
    const errors = scope.end(hasFailed(task));
    this.running.delete(place);
    if (!this.running.size) {
      errors.push(...(this.batch?.end(false) ?? []));
      this.batch = undefined;
    }
    // Vitest forgets the errors of a test that skipped itself, and sends no event for its end.
    if (task.result?.state === "skip") {
      this.fileErrors.push(...errors);
      place.phase = "between";
      return this.resume(place.parent);
    }
    if (task.fails) place.errors = errors;
    else addErrors(task, errors);
    place.phase = task.result?.state === "fail" ? "reporting" : "between";
  }

  private async runAround(run: () => Promise<void>, task: Task): Promise<void> {
    const place = this.startAttempt(task);
    this.enter(place);
    await run();
    this.endAttempt(place);
    if (task.result?.state !== "fail") return;
    for (const hook of place.unusedHooks?.toReversed() ?? []) await hook(task.context);
  }
}

function testOf(place: Place | undefined): Test | undefined {
  return place?.phase && (place.scope as Test);
}
