import type { Task } from "./task";

export interface Mocker {
  fn(): unknown;
}

interface VitestGlobals {
  __vitest_index__?: { vi?: Mocker; expect?: unknown };
  __vitest_worker__?: {
    current?: Task;
    filepath?: string;
    config: {
      runner?: string;
      name?: string;
      root: string;
      isolate?: boolean;
      pool?: string;
      /** Before Vitest 4. */
      poolOptions?: Partial<Record<string, { isolate?: boolean }>>;
    };
    providedContext?: Record<string, unknown>;
    rpc?: { onUserConsoleLog(log: object): unknown };
  };
  vi?: Mocker;
}

const globals = globalThis as VitestGlobals;

/** Vitest cannot be required, and `vi` is a global only on request. */
export function vitestMocker(): Mocker | undefined {
  return globals.__vitest_index__?.vi ?? (globals.__vitest_worker__ && globals.vi);
}

export function vitestModule(): VitestGlobals["__vitest_index__"] {
  return globals.__vitest_index__;
}

export function vitestWorker(): VitestGlobals["__vitest_worker__"] {
  return globals.__vitest_worker__;
}
