import { AsyncLocalStorage } from "node:async_hooks";
import { Scope, Test } from "../../core/scope/scope";
import type { FileRun, Lifecycle, Phase } from "../runner";

export interface Task {
  type: string;
  name: string;
  suite?: Task;
  file?: Task;
  tasks?: Task[];
  concurrent?: boolean;
  fails?: boolean;
  result?: { state: string; errors?: unknown[] };
}

type Run = () => Promise<void>;

/** What Vitest has from 4.1 on. */
export interface AroundHooks {
  aroundEach(hook: (run: Run, context: { task: Task }) => Promise<void>): void;
  aroundAll(hook: (run: Run) => Promise<void>): void;
  TestRunner: { getSuiteHooks(suite: Task): { aroundAll: ((run: Run) => Promise<void>)[] } };
}

interface Place {
  readonly scope: Scope;
  readonly task: Task;
}

export function fullName({ name, suite }: Task): string {
  return suite ? `${fullName(suite)} > ${name}` : name;
}

export function hasFailed({ result, fails }: Task): boolean {
  return result?.state !== "skip" && (result?.state === "fail") !== (fails === true);
}

function suitesIn({ tasks = [] }: Task): Task[] {
  return tasks
    .filter(({ type }) => type === "suite")
    .flatMap((suite) => [suite, ...suitesIn(suite)]);
}

const hasStarted = ({ result }: Task): boolean => result !== undefined;

function raise(errors: unknown[]): void {
  // Vitest reports each of an AggregateError's errors on its own.
  if (errors.length) throw new AggregateError(errors);
}

/** Follows a Vitest file. Async context tells concurrent tests, and their leftovers, apart. */
export class VitestTasks implements Lifecycle {
  private readonly context = new AsyncLocalStorage<Place>();
  private readonly attempts = new WeakMap<Task, Test>();
  private readonly running = new Set<Place>();
  private readonly fileErrors: unknown[] = [];
  private started = false;

  constructor(
    private readonly file: FileRun,
    private readonly fileTask: Task,
    private readonly vitest: AroundHooks,
  ) {
    // Vitest reads a hook's source, and wants its context destructured.
    vitest.aroundEach((run, { task }) => this.runTest(run, task));
    vitest.aroundAll((run) => this.runFile(run));
  }

  currentTest(): Test | undefined {
    const scope = this.place()?.scope;
    return scope instanceof Test ? scope : undefined;
  }

  currentSuite(): Scope | undefined {
    return this.phase() === "beforeAll" ? this.place()?.scope : undefined;
  }

  phase(): Phase {
    const place = this.place();
    if (!place) return this.started ? "between" : "import";
    const { scope, task } = place;
    if (scope.ended) return "between";
    if (scope instanceof Test) return task.result?.state === "run" ? "test" : "afterEach";
    return task.tasks?.some(hasStarted) ? "afterAll" : "beforeAll";
  }

  taskOf(test: Test): Task | undefined {
    const place = this.context.getStore();
    return place?.scope === test ? place.task : undefined;
  }

  /** Code that a suite started, such as a server, works for the test that is running alone. */
  private place(): Place | undefined {
    const place = this.context.getStore();
    if (place?.scope instanceof Test || this.running.size !== 1) return place;
    const [only] = this.running;
    return only!.task.concurrent ? place : only;
  }

  private runTest(run: Run, task: Task): Promise<void> {
    const scope = new Test(fullName(task), task.concurrent === true, this.attempts.get(task));
    const place = { scope, task };
    this.attempts.set(task, scope);
    return this.context.run(place, async () => {
      this.running.add(place);
      this.file.onTestStart?.(scope);
      await run();
      this.running.delete(place);
      const errors = scope.end(hasFailed(task));
      if (!errors.length) return;
      // Vitest forgets the errors of a test that skipped itself, and inverts those of `test.fails`.
      if (task.result?.state === "skip") return void this.fileErrors.push(...errors);
      task.fails = false;
      raise(errors);
    });
  }

  private async runFile(run: Run): Promise<void> {
    const { file, fileTask } = this;
    const suites = suitesIn(fileTask);
    this.started = true;
    for (const task of suites) {
      this.vitest.TestRunner.getSuiteHooks(task).aroundAll.unshift(async (runSuite) => {
        const scope = new Scope();
        file.onSuiteStart?.();
        await this.context.run({ scope, task }, runSuite);
        raise(scope.end(false));
      });
    }
    await this.context.run({ scope: file.scope, task: fileTask }, run);
    const failed = [fileTask, ...suites].some(({ result }) => result?.errors?.length);
    const errors = file.scope.end(failed);
    this.context.disable();
    raise([...this.fileErrors, ...errors]);
  }
}
