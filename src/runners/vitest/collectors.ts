import type { DescribeBodies } from "../../run/describe-bodies";
import type { Task } from "./task";

/** What `describe` returns. Vitest calls `collect` once the file has loaded, which runs the body. */
export interface SuiteCollector {
  type: string;
  suite?: Task;
  tasks: SuiteCollector[];
  collect: (file: Task) => Promise<object>;
}

/** Follows the bodies of the suites in `parent`, and of those that it has yet to get. */
export function followBodies({ tasks }: SuiteCollector, bodies: DescribeBodies<Task>): void {
  const follow = (collector: SuiteCollector): void => {
    const { type, collect } = collector;
    if (type !== "collector") return;
    followBodies(collector, bodies);
    collector.collect = (file) => {
      bodies.started(collector.suite!);
      return collect(file).finally(() => bodies.ended());
    };
  };
  tasks.forEach(follow);
  tasks.push = (...added) => {
    added.forEach(follow);
    return Array.prototype.push.apply(tasks, added);
  };
}
