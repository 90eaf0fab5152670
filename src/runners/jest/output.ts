import { expand } from "../../report/collection";
import { titledEntries } from "../../failure/held-lines";
import { hostProcess } from "../../platform/host";
import type { FileRun, Output } from "../../run/runner";
import { receiveRequest } from "./channel";
import { JestCollector } from "./collecting";
import { type JestConsole, writeEntries, writeToStderr } from "./console";
import type { JestProject } from "./project";

export function jestOutput(file: FileRun, project: () => JestProject): Output {
  const target = console as JestConsole;
  const request = receiveRequest(hostProcess());
  const collector = request && new JestCollector(target, request, file, project().id);

  if (collector) {
    file.scope.afterVerdict(() => {
      if (!file.loadFailed) collector.reply();
    });
    file.onLoadFailure.push(() => writeToStderr(target, expand(collector.collection)));
  }

  return {
    collector,
    print(title, calls) {
      // Jest drops the console of a file that has failed to load.
      if (file.loadFailed) writeToStderr(target, titledEntries(title, calls));
      else if (collector?.request.divert) collector.release(title, calls);
      else writeEntries(target, titledEntries(title, calls));
    },
  };
}
