import { runningVitest } from "../../platform/host";
import { onDemand } from "../../platform/on-demand";
import type { Hook } from "../../run/public-hooks";
import type { SpyMaker } from "../../run/restore-all";
import type { AroundEach } from "./attempt-bounds";
import type { SuiteCollector } from "./collectors";
import type { RunnerClass } from "./events";
import type { Task } from "./task";

export const WHERE = "mock-console-kit/vitest";

/** What we use of the `vitest` module. */
export interface Vitest {
  expect: {
    extend(matchers: object): void;
    getState(): { testPath?: string; currentTestName?: string };
  };
  vi: SpyMaker & { hoisted: <T>(action: () => T) => T };
  test: object;
  describe: { skip(name: string): SuiteCollector };
  inject(key: string): unknown;
  beforeAll: Hook;
  afterAll: Hook;
  beforeEach(hook: (context: Task["context"]) => void): void;
  afterEach(hook: () => unknown): void;
  /** From 4.1 on. */
  TestRunner?: RunnerClass & {
    getCurrentSuite(): SuiteCollector;
    getSuiteHooks?(suite: Task): { aroundEach?: AroundEach[] };
  };
}

interface Worker {
  current?: Task;
  config: {
    runner?: string;
    name?: string;
    root: string;
    setupFiles?: string[];
    isolate?: boolean;
    pool?: string;
    /** Before Vitest 4. */
    poolOptions?: Partial<Record<string, { isolate?: boolean }>>;
  };
  rpc?: { onUserConsoleLog(log: object): unknown };
}

const globals = globalThis as { __vitest_worker__?: Worker };

export const inPage = (): typeof import("./browser") => onDemand("page");

/** The module of the Vitest that is running. */
export function vitestModule(): Vitest | undefined {
  return runningVitest() as Vitest | undefined;
}

export function vitestWorker(): Worker | undefined {
  return globals.__vitest_worker__;
}
