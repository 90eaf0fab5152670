import type { AsyncLocalStorage } from "node:async_hooks";
import { refuse } from "../../support/misuse";
import { pathWithin, withSlashes } from "../../platform/paths";
import { platform } from "../../platform/platform";
import { requirePackage } from "../../platform/require";
import { isOnStack } from "../../run/on-stack";
import { Run } from "../../run/run";
import { followHooks } from "../../run/public-hooks";
import { afterRestoreAll, afterRunnersRestore } from "../../run/restore-all";
import {
  currentRunner,
  type FinalChecks,
  INCOMPLETE,
  type Project,
  type Runner,
  useRunner,
} from "../../run/runner";
import { CHANNEL, type VitestRequest } from "./channel";
import { followBodies, type SuiteCollector } from "./collectors";
import { followDomConsoles } from "./dom-console";
import { beforeNextFile, canFollow, followRunner, type RunnerClass } from "./events";
import { aroundSharedFixtures } from "./fixtures";
import { inPage, type Vitest, vitestModule, vitestWorker, WHERE } from "./globals";
import { withOlderParts } from "./older-runner";
import { vitestOutput } from "./output";
import { noteWatchStart, restartWatch } from "./shared-modules";
import { completenessOf, fullName, hasFailed } from "./task";
import { Tasks, type TaskTools } from "./tasks";

function refuseUnknown(): never {
  refuse(
    WHERE,
    "cannot follow this Vitest. Upgrade mock-console-kit, or go back to an earlier Vitest.",
  );
}

function followPublicHooks(run: Run, vitest: Vitest): void {
  followHooks(run, {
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

const createContext: TaskTools["createContext"] = () => {
  if (platform.createAsyncContext || !platform.hasProcess) return platform.createAsyncContext?.();
  // Node before 20.16.
  return new (requirePackage<{ AsyncLocalStorage: typeof AsyncLocalStorage }>(
    "async_hooks",
  ).AsyncLocalStorage)();
};

/** Undefined where the runner is out of reach. */
function followTasks(run: Run, vitest: Vitest): Tasks | undefined {
  const { TestRunner } = vitest;
  const { config, current } = vitestWorker()!;
  // Vitest's own runner, and any that extends it, has set the current task by now.
  if (config.runner && !current) return undefined;
  if (TestRunner ? !canFollow(TestRunner) : !platform.hasProcess) return undefined;

  const tasks = new Tasks(run, {
    aroundEachOf: (suite) => TestRunner?.getSuiteHooks?.(suite)?.aroundEach,
    createContext,
    hookAuthorship: {
      isForeign: () => isOnStack(config.setupFiles ?? []) && !isOnStack([run.path]),
      momentary: true,
    },
  });
  const follow = (runner: RunnerClass, root: SuiteCollector): void => {
    if (!canFollow(runner)) refuseUnknown();
    followRunner(runner, tasks);
    followBodies(root, (suite) => tasks.defining(suite));
  };
  if (TestRunner) follow(TestRunner, TestRunner.getCurrentSuite());
  else withOlderParts(vitest, (parts) => follow(parts.VitestTestRunner, parts.getCurrentSuite()));
  aroundSharedFixtures(vitest.test, (action) => tasks.outsideTests(action));
  return tasks;
}

function runFinalChecks(vitest: Vitest, tasks: Tasks, checks: FinalChecks): void {
  vitest.afterAll(() => {
    // With no name, a failed `beforeAll` has skipped every test.
    if (vitest.expect.getState().currentTestName !== undefined) checks.afterTests();
    const isOver = (): boolean => tasks.fileTask?.result?.duration !== undefined;
    afterRunnersRestore(vitest.vi, isOver, () => checks.afterFile());
  });
}

/** A worker knows only its project's root. The run's is the working directory, unless it is set. */
function projectOf(request: VitestRequest | undefined): Project {
  const { name, root } = vitestWorker()!.config;
  const cwd = name && platform.hasProcess ? withSlashes(process.cwd()) : root;
  const rootDir = request?.rootDir ?? (pathWithin(cwd, root) === undefined ? root : cwd);
  const readFile = platform.hasProcess ? undefined : inPage().readServedFile;
  return { name, rootDir, readFile, mode: request?.mode };
}

function sharesModules(): boolean {
  const { isolate, pool = "", poolOptions } = vitestWorker()!.config;
  return !pool.startsWith("vm") && (poolOptions?.[pool]?.isolate ?? isolate) === false;
}

/** Joins the running Vitest file, once. Undefined outside Vitest. */
export function connectVitest(matchers: object): Runner | undefined {
  const [vitest, worker] = [vitestModule(), vitestWorker()];
  if (!vitest && !worker) return undefined;
  if (!vitest || !worker) refuseUnknown();
  const path = vitest.expect.getState().testPath;
  if (path === undefined) return undefined;
  // With `isolate: false`, the runner in use may still be an earlier file's.
  const known = currentRunner();
  if (known?.run.path === path && !known.run.root.ended) return known;

  const { config, current } = worker;
  const request = vitest.inject(CHANNEL) as VitestRequest | undefined;
  const project = projectOf(request);
  if (!platform.hasProcess) inPage().mapPageFrames(config.root, project.rootDir);

  // In a browser, the worker has no current task yet.
  const file = current ?? vitest.TestRunner?.getCurrentSuite().file;
  const isForeign = (): boolean =>
    file !== undefined && file.setupDuration === undefined && !isOnStack([path]);
  const run = new Run(path, { isForeign, momentary: true });
  const tasks = followTasks(run, vitest);
  if (!tasks) followPublicHooks(run, vitest);
  if (sharesModules()) beforeNextFile(() => restartWatch(connectVitest(matchers)));
  vitest.expect.extend(matchers);
  followDomConsoles(run.root);
  return useRunner({
    run,
    name: "Vitest",
    layout: sharesModules() ? "shared" : "isolated",
    project: () => project,
    isFallback: !tasks,
    missesLoadFailure: !tasks,
    onWatchStart: sharesModules() ? (restart) => noteWatchStart(run, restart) : undefined,
    completeness: () => (tasks?.fileTask ? completenessOf(tasks.fileTask) : INCOMPLETE),
    output: vitestOutput(run, request, {
      fileTask: () => tasks?.fileTask ?? current?.file ?? vitestWorker()!.current?.file,
      taskOf: (test) => tasks?.taskOf(test),
    }),
    framework: {
      resetSilencesSpies: false,
      afterRestoreAll: (action) => afterRestoreAll(vitest.vi, action),
      // The fallback has only public hooks, and so nothing to check.
      runFinalChecks: (checks) => tasks && runFinalChecks(vitest, tasks, checks),
    },
  });
}
