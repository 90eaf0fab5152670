import { callSites } from "../../core/call/trace";
import { entryOf, titleEntry } from "../held-lines";
import { expand, receiveRequest } from "./channel";
import { Collector } from "./collector";
import { type JestConsole, writeEntries, writeToStderr } from "./console";
import { afterRestoreAll, type SpyMaker } from "../restore-all";
import type { FileRun, Lifecycle, Output } from "../runner";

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

export function jestOutput(file: FileRun, lifecycle: Lifecycle, mocker: SpyMaker): Output {
  const target = console as JestConsole;
  const request = receiveRequest();
  const collector = request && new Collector(target, request, file);
  let loadFailed = false;

  const output: Output = {
    print(title, calls) {
      if (collector?.request.divert && !loadFailed) return collector.release(title, calls);
      const entries = [titleEntry(title), ...calls.map(entryOf)];
      (loadFailed ? writeToStderr : writeEntries)(target, entries);
    },
    withhold: collector?.withhold.bind(collector),
    onLoadFailure(action) {
      onLoadFailure(mocker, lifecycle, () => {
        loadFailed = !file.scope.ended;
        if (loadFailed) action();
      });
    },
  };
  if (collector) output.onLoadFailure(() => writeToStderr(target, expand(collector.collection)));
  return output;
}
