import type { AsyncLocalStorage } from "node:async_hooks";
import { platform } from "../../platform/platform";
import { requirePackage } from "../../platform/require";
import { followHooks, type Hook } from "../public-hooks";
import { afterRestoreAll, type SpyMaker } from "../restore-all";
import {
  currentRunner,
  FileRun,
  type Lifecycle,
  type Project,
  type Runner,
  useRunner,
} from "../runner";
import { mapPageFrames, readServedFile } from "./browser";
import { CHANNEL, type VitestRequest } from "./channel";
import { followDomConsoles } from "./dom-console";
import { followRunner, type RunnerClass } from "./events";
import { aroundSharedFixtures } from "./fixtures";
import { vitestWorker } from "./globals";
import { type LifecycleTools, VitestLifecycle } from "./lifecycle";
import { followOlderRunner, type OlderVitest } from "./older-runner";
import { vitestOutput } from "./output";
import { fullName, hasFailed, type Task } from "./task";

interface TestContext {
  task: Task;
  onTestFinished: Hook;
}

/** What we use of the `vitest` module. */
export interface Vitest extends OlderVitest {
  expect: { extend(matchers: object): void };
  vi: SpyMaker;
  test: object;
  afterAll: Hook;
  beforeEach(hook: (context: TestContext) => void): void;
  /** From 4.1 on. */
  TestRunner?: RunnerClass & {
    getSuiteHooks?(suite: Task): { aroundEach?: ReturnType<LifecycleTools["aroundEachOf"]> };
  };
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

const createContext: LifecycleTools["createContext"] = () => {
  if (platform.createAsyncContext || !platform.hasProcess) return platform.createAsyncContext?.();
  // Node before 20.16.
  return new (requirePackage<{ AsyncLocalStorage: typeof AsyncLocalStorage }>(
    "async_hooks",
  ).AsyncLocalStorage)();
};

/** Undefined where the runner is out of reach. */
function followTasks(file: FileRun, vitest: Vitest): VitestLifecycle | undefined {
  const { TestRunner } = vitest;
  const { config, current } = vitestWorker()!;
  // Vitest's own runner, and any that extends it, has set the current task by now.
  if ((config.runner && !current) || (!TestRunner && !platform.hasProcess)) return undefined;

  const lifecycle = new VitestLifecycle(file, {
    aroundEachOf: (suite) => TestRunner?.getSuiteHooks?.(suite)?.aroundEach,
    createContext,
  });
  if (TestRunner) followRunner(TestRunner, lifecycle);
  else followOlderRunner(vitest, lifecycle);
  aroundSharedFixtures(vitest.test, (action) => lifecycle.outsideTests(action));
  return lifecycle;
}

/** A worker knows only its project's root. The run's is the working directory, unless it is set. */
function projectOf(request: VitestRequest | undefined): Project {
  const { name, root } = vitestWorker()!.config;
  const cwd = name && platform.hasProcess ? process.cwd().replaceAll("\\", "/") : root;
  const rootDir = request?.rootDir ?? (`${root}/`.startsWith(`${cwd}/`) ? cwd : root);
  return { name, rootDir, mode: request?.mode };
}

function sharesModules(): boolean {
  const { isolate, pool = "", poolOptions } = vitestWorker()!.config;
  return !pool.startsWith("vm") && (poolOptions?.[pool]?.isolate ?? isolate) === false;
}

/** Joins the running Vitest file, once. Undefined outside Vitest. */
export function connectVitest(vitest: Vitest, matchers: object): Runner | undefined {
  const path = vitestWorker()?.filepath;
  if (path === undefined) return undefined;
  // With `isolate: false`, the runner in use may still be an earlier file's.
  const known = currentRunner();
  if (known?.file.path === path && !known.file.scope.ended) return known;

  const { providedContext, current } = vitestWorker()!;
  const request = providedContext?.[CHANNEL] as VitestRequest | undefined;
  const project = projectOf(request);
  if (!platform.hasProcess) mapPageFrames(vitestWorker()!.config.root, project.rootDir);

  const file = new FileRun(path);
  const tasks = followTasks(file, vitest);
  vitest.expect.extend(matchers);
  followDomConsoles(file.scope);
  return useRunner({
    file,
    name: "Vitest",
    resetRestoresSpies: true,
    sharesModules: sharesModules(),
    project: () => project,
    readFile: platform.hasProcess ? undefined : readServedFile,
    lifecycle: tasks ?? followPublicHooks(file, vitest),
    output: vitestOutput(file, request, {
      fileTask: () => tasks?.fileTask ?? current?.file ?? vitestWorker()!.current?.file,
      taskOf: (test) => tasks?.taskOf(test),
    }),
    afterRestoreAll: (action) => afterRestoreAll(vitest.vi, action),
  });
}
