import type { Task } from "./task";

/** What `describe` returns. Vitest calls `collect` once the file has loaded, which runs the body. */
export interface SuiteCollector {
  type: string;
  suite?: Task;
  file?: Task;
  tasks: SuiteCollector[];
  collect: (file: Task) => Promise<object>;
}

/** Follows the bodies of the suites in `parent`, and of those that it has yet to get. */
export function followBodies(
  { tasks }: SuiteCollector,
  defining: (suite: Task | undefined) => void,
): void {
  const follow = (collector: SuiteCollector): void => {
    const { type, collect } = collector;
    if (type !== "collector") return;
    followBodies(collector, defining);
    collector.collect = (file) => {
      defining(collector.suite);
      return collect(file).finally(() => defining(collector.suite?.suite));
    };
  };
  tasks.forEach(follow);
  tasks.push = (...added) => {
    added.forEach(follow);
    return Array.prototype.push.apply(tasks, added);
  };
}
