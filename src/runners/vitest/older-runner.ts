// Before 4.1 the runner's class is in a module that later versions lack, so it is imported late.

import { callSites } from "../../core/call/trace";
import { refuse } from "../../support/misuse";
import { requireFrom, requirePackage } from "../../platform/require";
import { isAtLeast } from "../../support/version";
import type { SuiteCollector } from "./collectors";
import type { RunnerClass } from "./events";
import { type Vitest, vitestWorker, WHERE } from "./globals";

/** What Vitest 4.1 has as `TestRunner`. */
interface OlderParts {
  VitestTestRunner: RunnerClass;
  getCurrentSuite(): SuiteCollector;
}

/** A file of the Vitest that is running, which need not be the copy that this package resolves. */
function fileOf({ vi: { hoisted } }: Vitest): string {
  const caller = (): string => callSites(caller, 1)[0]!.getFileName()!;
  return hoisted(caller);
}

/**
 * Keeps the file's run from starting until the promise has settled. Vitest awaits each `describe`
 * as it collects the file, and at the top level drops a result that is no task.
 */
function delayRun({ describe }: Vitest, promise: Promise<unknown>): void {
  if (vitestWorker()?.current?.type === "test") return;
  const collector = describe.skip("");
  const { collect, suite } = collector;
  collector.collect = (file) => promise.then(() => (suite?.suite ? collect(file) : {}));
}

export function withOlderParts(vitest: Vitest, use: (parts: OlderParts) => void): void {
  const require = requireFrom(fileOf(vitest));
  const { version } = require("vitest/package.json") as { version: string };
  if (!isAtLeast(version, 3, 2)) {
    refuse(WHERE, `Vitest ${version} is too old. Upgrade to 3.2 or later.`);
  }
  const { pathToFileURL } = requirePackage<typeof import("node:url")>("url");
  const load = (name: string): Promise<object> =>
    import(
      /* @vite-ignore */ pathToFileURL(require.resolve(`vitest/${name}`)).href
    ) as Promise<object>;
  const loaded = Promise.all([load("runners"), load("suite")]);
  delayRun(
    vitest,
    loaded.then(([runners, suite]) => use({ ...runners, ...suite } as OlderParts)),
  );
}
