import type { Call } from "../../core/call/call";
import { isLabelledLevel, printingLevelsOf } from "../../core/call/levels";
import { isLive, printLive } from "../../core/call/live";
import type { Beneath } from "../../core/intercept/beneath";
import { bypass } from "../../core/intercept/forwarding";
import { intercept } from "../../core/intercept/intercept";
import { isBuiltIn } from "../../core/intercept/patch";
import { currentTest, type Test } from "../../core/scope/scope";
import { platform } from "../../platform/platform";
import { Collector } from "../../report/collector";
import {
  logEntryOf,
  levelLabelOf,
  type LogEntry,
  placeLines,
  titledEntries,
} from "../../failure/held-lines";
import type { Run } from "../../run/run";
import type { Output } from "../../run/runner";
import { CHANNEL, type VitestRequest } from "./channel";
import { inPage, vitestWorker } from "./globals";
import type { Task } from "./task";

interface TaskFinder {
  fileTask(): Task | undefined;
  taskOf(test: Test): Task | undefined;
}

/** A held line. The message comes first, since `onConsoleLog` may test how a line starts. */
function heldText({ type, message, origin }: LogEntry): string {
  return [message, ...placeLines(origin).map((place) => `    ${levelLabelOf(type)} ${place}`)].join(
    "\n",
  );
}

// Vitest heads output with the task it last started, which is wrong for concurrent tests.
const idOf = (tasks: TaskFinder, test: Test | undefined): string | undefined =>
  ((test && tasks.taskOf(test)) ?? vitestWorker()?.current)?.id;

/** A reporter cannot hide what Vitest prints, so a line that it may hide goes to it alone. */
function collect(run: Run, request: VitestRequest, tasks: TaskFinder): Collector {
  const collector = new Collector(request, (call) => ({
    type: "log",
    message: heldText(logEntryOf(call)),
    origin: "",
  }));
  const live = isLive();
  const levels = printingLevelsOf(console);
  // A counter or timer needs the console's own state, and someone's wrapper must see its calls.
  const diverted = levels.filter(
    (level) =>
      request.divert &&
      !isLabelledLevel(level) &&
      (!platform.hasProcess || isBuiltIn(Reflect.get(console, level))),
  );
  const handle = (call: Call, beneath: Beneath): unknown => {
    if (call.silent) return beneath.pass(call);
    if (live) printLive(call);
    const index = collector.count(call);
    if (live || !diverted.includes(call.level as never)) return beneath.pass(call);
    return collector.addLine({
      type: call.level,
      message: call.laidOut,
      origin: "",
      call: index,
      task: idOf(tasks, currentTest()),
    });
  };
  const interception = intercept("mock-console-kit/reporter", console, {
    levels,
    longLived: true,
    handle,
  });
  run.root.afterVerdict(() => {
    interception.remove();
    const task = tasks.fileTask();
    if (task) task.meta[CHANNEL] = collector.collection;
  });
  return collector;
}

export function vitestOutput(
  run: Run,
  request: VitestRequest | undefined,
  tasks: TaskFinder,
): Output {
  const target = console;
  const log = target.log.bind(target);
  const collector = request && collect(run, request, tasks);
  let sent = false;
  run.root.afterVerdict(() => void (sent = true));

  return {
    collector,
    outlet: platform.hasProcess ? undefined : () => inPage().outletOf(vitestWorker()!, run.root),
    print(title, calls, test) {
      const taskId = idOf(tasks, test);
      if (collector?.request.divert && !sent) return collector.release(title, calls, taskId);
      const rpc = platform.hasProcess ? vitestWorker()?.rpc : undefined;
      for (const text of titledEntries(title, calls).map(heldText)) {
        // On Node the console would merge the lines, and `onConsoleLog` could drop only all or none.
        // All go to one stream, since a pipe for each would not keep them in order.
        if (rpc)
          void rpc.onUserConsoleLog({
            type: "stdout",
            content: `${text}\n`,
            taskId,
            time: 0,
            size: 1,
          });
        else bypass(target, () => log(text));
      }
    },
  };
}
