import { callSites } from "../../core/call/trace";
import { expand } from "../collection";
import { titledEntries } from "../held-lines";
import { hostProcess } from "../host";
import { afterRestoreAll, type SpyMaker } from "../restore-all";
import type { FileRun, Lifecycle, Output } from "../runner";
import { receiveRequest } from "./channel";
import { JestCollector } from "./collecting";
import { type JestConsole, writeEntries, writeToStderr } from "./console";
import type { JestProject } from "./project";

/**
 * When a file throws while loading, Jest fires no event and drops the console's buffer. All that
 * reaches the sandbox is the `restoreAllMocks()` in the runtime's teardown.
 */
function onLoadFailure(mocker: SpyMaker, lifecycle: Lifecycle, action: () => void): void {
  const check = (): void => {
    if (lifecycle.phase() !== "import") return;
    const teardown = callSites(check).some(
      (site) =>
        site.getFunctionName() === "teardown" && site.getFileName()?.includes("jest-runtime"),
    );
    if (teardown) action();
    else void Promise.resolve().then(() => afterRestoreAll(mocker, check));
  };
  afterRestoreAll(mocker, check);
}

export function jestOutput(
  file: FileRun,
  lifecycle: Lifecycle,
  jest: SpyMaker,
  project: () => JestProject,
): Output {
  const target = console as JestConsole;
  const request = receiveRequest(hostProcess());
  const collector = request && new JestCollector(target, request, file);
  let loadFailed = false;

  if (collector) {
    const { id } = project();
    file.scope.afterVerdict(() => {
      if (!loadFailed) collector.reply(file.path, id);
    });
  }
  onLoadFailure(jest, lifecycle, () => {
    if (file.scope.ended) return;
    loadFailed = true;
    if (collector) writeToStderr(target, expand(collector.collection));
    file.failToLoad();
  });

  return {
    collector,
    print(title, calls) {
      if (collector?.request.divert && !loadFailed) return collector.release(title, calls);
      (loadFailed ? writeToStderr : writeEntries)(target, titledEntries(title, calls));
    },
  };
}
