import { expand } from "../../report/collection";
import { titledEntries } from "../../failure/held-lines";
import { hostProcess } from "../../platform/host";
import type { Run } from "../../run/run";
import type { Output } from "../../run/runner";
import { receiveRequest } from "./channel";
import { JestCollector } from "./collecting";
import { type JestConsole, writeEntries, writeToStderr } from "./console";
import type { JestProject } from "./project";

export function jestOutput(run: Run, project: () => JestProject): Output {
  const target = console as JestConsole;
  const request = receiveRequest(hostProcess());
  const collector = request && new JestCollector(target, request, run, project().id);

  if (collector) {
    run.root.afterVerdict(() => {
      if (!run.loadFailed) collector.reply();
    });
    run.listen({ loadFailed: () => writeToStderr(target, expand(collector.collection)) });
  }

  return {
    collector,
    print(title, calls) {
      // Jest drops the console of a file that has failed to load.
      if (run.loadFailed) writeToStderr(target, titledEntries(title, calls));
      else if (collector?.request.divert) collector.release(title, calls);
      else writeEntries(target, titledEntries(title, calls));
    },
  };
}
