// Two ways to learn where an attempt at a test starts and ends.

import { descendants, type Task } from "./task";

export type AroundEach = (run: () => Promise<void>, context: { task: Task }) => Promise<void>;

interface Attempts {
  start(task: Task): void;
  end(task: Task): void;
}

/** Is called as Vitest is about to try a test. */
export type OnTry = (task: Task) => void;

/** These hooks run last in, first out. So ours comes after all cleanup, and before `onTestFailed`. */
const afterCleanup = (task: Task, action: () => void): void =>
  task.context.onTestFinished(action, 0);

function byEvents(attempts: Attempts): OnTry {
  return (task) => {
    attempts.start(task);
    afterCleanup(task, () => attempts.end(task));
  };
}

/** A file's own `aroundEach` hooks are part of its tests, so ours goes outside them. */
function byAroundEach(attempts: Attempts, hooks: AroundEach[]): OnTry {
  /** The `onTestFailed` hooks that Vitest dropped, since the test had not failed by then. */
  const unused = new WeakMap<Task, Task["onFailed"]>();
  hooks.unshift(async (run, { task }) => {
    attempts.start(task);
    await run();
    attempts.end(task);
    if (task.result?.state !== "fail") return;
    for (const hook of unused.get(task)?.toReversed() ?? []) await hook(task.context);
  });
  return (task) =>
    afterCleanup(
      task,
      () => void unused.set(task, task.result?.state === "fail" ? [] : task.onFailed),
    );
}

export function followAttempts(
  file: Task,
  attempts: Attempts,
  aroundEachOf: (suite: Task) => AroundEach[] | undefined,
): OnTry {
  const suites = [file, ...descendants(file)].filter(({ type }) => type === "suite");
  return suites.some((suite) => aroundEachOf(suite)?.length)
    ? byAroundEach(attempts, aroundEachOf(file)!)
    : byEvents(attempts);
}
