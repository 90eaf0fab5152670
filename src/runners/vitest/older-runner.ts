// Before 4.1 the runner's class is in a module that later versions lack, so it is imported late.

import { refuse } from "../../core/support/misuse";
import { requirePackage } from "../../platform/require";
import type { Hook } from "../public-hooks";
import { isAtLeast } from "../version";
import { followRunner, type RunnerClass } from "./events";
import { vitestWorker } from "./globals";
import type { VitestLifecycle } from "./lifecycle";
import type { Task } from "./task";

interface SuiteCollector {
  suite?: Task;
  collect: (file: Task) => Promise<object>;
}

export interface OlderVitest {
  describe: { skip(name: string): SuiteCollector };
  beforeAll: Hook;
}

const WHERE = "mock-console-kit/vitest";

/**
 * Keeps the file's run from starting until the promise has settled. Vitest awaits each `describe`
 * as it collects the file, and at the top level drops a result that is no task.
 */
function delayRun({ describe }: OlderVitest, promise: Promise<unknown>): void {
  if (vitestWorker()?.current?.type === "test") return;
  const collector = describe.skip("");
  const { collect, suite } = collector;
  collector.collect = (file) => promise.then(() => (suite?.suite ? collect(file) : {}));
}

export function followOlderRunner(vitest: OlderVitest, lifecycle: VitestLifecycle): void {
  const { version } = requirePackage<{ version: string }>("vitest/package.json");
  if (!isAtLeast(version, 3, 2)) {
    refuse(WHERE, `Vitest ${version} is too old. Upgrade to 3.2 or later.`);
  }
  const name = ["vitest", "runners"].join("/");
  const followed = import(/* @vite-ignore */ name).then(
    (runners: { VitestTestRunner: RunnerClass }) =>
      followRunner(runners.VitestTestRunner, lifecycle),
  );
  delayRun(vitest, followed);
  vitest.beforeAll(() => {
    if (!lifecycle.started)
      refuse(WHERE, "cannot follow this Vitest's runner. Upgrade to 4.1 or later.");
  });
}
