// The parts of Vitest's tasks that we use, and what we do to their results.

import { messageOf } from "../../support/error";
import type { Completeness } from "../../run/runner";

export interface Task {
  id: string;
  type: string;
  name: string;
  mode: string;
  filepath?: string;
  suite?: Task;
  file: Task;
  tasks?: Task[];
  concurrent?: boolean;
  fails?: boolean;
  timeout?: number;
  /** Set on a file once its setup files have run. */
  setupDuration?: number;
  retry?: number | { condition?: unknown };
  context: { task: Task; onTestFinished: (hook: () => void, timeout?: number) => void };
  meta: Record<string, unknown>;
  onFailed?: ((context: unknown) => unknown)[];
  result?: { state: string; errors?: unknown[]; duration?: number };
}

export function fullName({ name, suite }: Task, joint = " > "): string {
  return suite ? fullName(suite, joint) + joint + name : name;
}

export function hasFailed({ result, fails }: Task): boolean {
  return result?.state !== "skip" && (result?.state === "fail") !== (fails === true);
}

export function descendants({ tasks = [] }: Task): Task[] {
  return tasks.flatMap((task) => [task, ...descendants(task)]);
}

/** Names are joined as on Jest, so that a baseline serves on both. */
export function completenessOf(file: Task): Completeness {
  const tasks = descendants(file);
  const skipped = tasks.filter(
    ({ type, mode, result }) =>
      type === "test" && mode !== "todo" && result?.state !== "pass" && result?.state !== "fail",
  );
  return {
    skipped: skipped.map((task) => fullName(task, " ")),
    cutShort: [file, ...tasks].some(({ result }) => result?.state === "fail"),
  };
}

/** As plain data, since results are sent to another process. */
function serialise(error: unknown): object {
  const { name = "Error", stack } = Object(error) as Partial<Error>;
  return { name, message: messageOf(error), stack };
}

/** Fails a task whose own code has finished. */
export function addErrors(task: Task, errors: readonly unknown[]): void {
  if (!errors.length) return;
  const result = (task.result ??= { state: "fail" });
  const list = (result.errors ??= []);
  // A retry's condition is tested against the last error, which must stay the test's own.
  const keepsLast =
    result.state === "fail" && typeof task.retry === "object" && task.retry.condition;
  list.splice(keepsLast ? -1 : list.length, 0, ...errors.map(serialise));
  result.state = "fail";
}
