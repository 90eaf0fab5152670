// Two ways to tell whose code is running: by async context, or by the order of events.

import { Scope, type Test } from "../../core/scope/scope";
import type { AsyncContext } from "../../platform/interface";
import type { Task } from "./task";

/** A suite, or one attempt at a test. */
export interface TaskRun {
  readonly scope: Scope;
  readonly task: Task;
  readonly parent?: TaskRun;
  /** Only an attempt has one. */
  phase?: "test" | "afterEach" | "reporting" | "between";
  /** The errors of a `test.fails`, which must wait until Vitest has inverted its result. */
  errors?: unknown[];
}

export const testOf = (run: TaskRun | undefined): Test | undefined =>
  run?.phase && (run.scope as Test);

interface Tracker {
  current(): TaskRun | undefined;
  /** The same, but only where it is proven. */
  traced(): TaskRun | undefined;
  enter(run: TaskRun): void;
  /** A suite goes on after one of its children. */
  resume(run: TaskRun): void;
  /** Runs `action` so that the work which it starts belongs to `run`. */
  within(run: TaskRun, action: () => unknown): unknown;
  /** The scope for a mock, where tests are running and it is not known which has made it. */
  sharedScope(): Scope | undefined;
  /** No test is running any more. Returns the errors to report. */
  idle(): unknown[];
  close(): void;
}

/** Tells concurrent tests, and what they leave behind, apart. */
export function trackByContext(context: AsyncContext<TaskRun>): Tracker {
  return {
    current: () => context.getStore(),
    traced: () => context.getStore(),
    enter: (run) => context.enterWith(run),
    resume: () => undefined,
    within: (run, action) => context.run(run, action),
    sharedScope: () => undefined,
    idle: () => [],
    close: () => context.disable(),
  };
}

/** For a browser, and for a file that needs no more. What concurrent tests mock lasts until all have ended. */
export function trackByOrder(running: ReadonlySet<TaskRun>): Tracker {
  let latest: TaskRun | undefined;
  let shared: Scope | undefined;
  return {
    current: () => ([...running].some(({ task }) => task.concurrent) ? undefined : latest),
    traced: () => undefined,
    enter: (run) => void (latest = run),
    resume: (run) => void (latest = run),
    within: (_, action) => action(),
    sharedScope: () => (running.size ? (shared ??= new Scope()) : undefined),
    idle() {
      const ended = shared;
      shared = undefined;
      return ended?.end(false) ?? [];
    },
    close: () => undefined,
  };
}
