import { bypass } from "../../core/intercept/handover";
import type { Test } from "../../core/scope/scope";
import { entryOf, type LogEntry, placeLines, titleEntry } from "../held-lines";
import type { Output } from "../runner";
import { vitestWorker } from "./globals";
import type { Task } from "./task";

/** The message comes first, since `onConsoleLog` may test how a line starts. */
function textOf({ type, message, origin }: LogEntry): string {
  return [message, ...placeLines(origin).map((place) => `    console.${type} ${place}`)].join("\n");
}

export function vitestOutput(taskOf: (test: Test) => Task | undefined): Output {
  const target = console;
  const log = target.log.bind(target);
  return {
    print(title, calls, test) {
      const { rpc, current } = vitestWorker() ?? {};
      // Vitest heads output with the task it last started, which is wrong for concurrent tests.
      const taskId = ((test && taskOf(test)) ?? current)?.id;
      for (const entry of [titleEntry(title), ...calls.map(entryOf)]) {
        const content = `${textOf(entry)}\n`;
        // All go to one stream, since a pipe for each would not keep them in order.
        const type = "stdout";
        // The console would merge the lines, and `onConsoleLog` could then drop only all or none.
        if (rpc) void rpc.onUserConsoleLog({ type, content, taskId, time: 0, size: 1 });
        else bypass(target, () => log(content));
      }
    },
  };
}
