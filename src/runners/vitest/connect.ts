import { bypass } from "../../core/intercept/handover";
import { refuse } from "../../core/support/misuse";
import { requirePackage } from "../../platform/require";
import { entryOf, render, titleEntry } from "../held-lines";
import { followHooks, type Hook, throwAll } from "../public-hooks";
import { afterRestoreAll, type SpyMaker } from "../restore-all";
import {
  currentRunner,
  FileRun,
  type Lifecycle,
  type Output,
  type Runner,
  useRunner,
} from "../runner";
import { vitestWorker } from "./globals";
import { forwardJsdomErrors } from "./jsdom";
import { type AroundHooks, fullName, hasFailed, type Task, VitestTasks } from "./tasks";

interface TestContext {
  task: Task;
  onTestFinished: Hook;
}

export interface Vitest extends Partial<Omit<AroundHooks, "TestRunner">> {
  expect: { extend(matchers: object): void };
  vi: SpyMaker;
  beforeAll: Hook;
  afterAll: Hook;
  beforeEach(hook: (context: TestContext) => void): void;
  TestRunner?: Partial<AroundHooks["TestRunner"]> & { getCurrentSuite?(): { file?: Task } };
}

function followPublicHooks(file: FileRun, vitest: Vitest): Lifecycle {
  return followHooks(file, {
    beforeAll: vitest.beforeAll,
    afterAll: vitest.afterAll,
    // An `afterEach` would be skipped when an earlier one throws.
    eachTest: (start) =>
      vitest.beforeEach(({ task, onTestFinished }) => {
        const finish = start(fullName(task));
        onTestFinished(() => finish(hasFailed(task)));
      }),
  });
}

/** No hook runs for a file that throws while loading or has no test to run, but it gets a result. */
function onFirstResult(task: Task, action: (state: string | undefined) => void): void {
  Object.defineProperty(task, "result", {
    configurable: true,
    get: () => undefined,
    set(value: Task["result"]) {
      Object.defineProperty(task, "result", { value, writable: true, enumerable: true });
      action(value?.state);
    },
  });
}

function vitestOutput(file: FileRun, fileTask: Task | undefined, tasks?: VitestTasks): Output {
  const { log } = console;
  const loadFailureActions: (() => void)[] = [];
  if (fileTask) {
    onFirstResult(fileTask, (state) => {
      if (state === "run") return;
      if (state === "fail") {
        for (const action of loadFailureActions) action();
        file.scope.verdict = undefined;
      }
      const errors = file.scope.end(false);
      // With no hook to throw from, an unhandled rejection is what fails the run.
      void Promise.resolve(errors).then(throwAll);
    });
  }
  return {
    print(title, calls, test) {
      // Vitest heads output with the task it last started, which is wrong for concurrent tests.
      const worker = vitestWorker() ?? {};
      const { current } = worker;
      worker.current = (test && tasks?.taskOf(test)) ?? current;
      bypass(console, () => log(render([titleEntry(title), ...calls.map(entryOf)])));
      worker.current = current;
    },
    onLoadFailure: (action) => void loadFailureActions.push(action),
  };
}

function checkVersion(): void {
  const { version } = requirePackage<{ version: string }>("vitest/package.json");
  const [major = 0, minor = 0] = version.split(".").map(Number);
  if (major < 3 || (major === 3 && minor < 2)) {
    refuse("mock-console-kit/vitest", `Vitest ${version} is too old. Upgrade to 3.2 or later.`);
  }
}

/** Joins the running Vitest file, once. Undefined outside Vitest. */
export function connectVitest(vitest: Vitest, matchers: object): Runner | undefined {
  const path = vitestWorker()?.filepath;
  if (path === undefined) return undefined;
  // With `isolate: false`, the runner in use may still be an earlier file's.
  const known = currentRunner();
  if (known?.file.path === path && !known.file.scope.ended) return known;

  if (!vitest.TestRunner) checkVersion();
  const file = new FileRun(path);
  const fileTask = vitest.TestRunner?.getCurrentSuite?.().file;
  const tasks =
    fileTask && vitest.aroundEach && vitest.aroundAll && vitest.TestRunner?.getSuiteHooks
      ? new VitestTasks(file, fileTask, vitest as AroundHooks)
      : undefined;
  vitest.expect.extend(matchers);
  forwardJsdomErrors(file.scope);
  return useRunner({
    file,
    lifecycle: tasks ?? followPublicHooks(file, vitest),
    output: vitestOutput(file, fileTask, tasks),
    afterRestoreAll: (action) => afterRestoreAll(vitest.vi, action),
  });
}
