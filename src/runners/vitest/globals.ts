import type { Task } from "./task";

export interface Mocker {
  fn(): unknown;
}

interface VitestGlobals {
  __vitest_index__?: { vi?: Mocker };
  __vitest_worker__?: {
    current?: Task;
    filepath?: string;
    config: { runner?: string };
    rpc?: { onUserConsoleLog(log: object): unknown };
  };
  vi?: Mocker;
}

const globals = globalThis as VitestGlobals;

/** Vitest cannot be required, and `vi` is a global only on request. */
export function vitestMocker(): Mocker | undefined {
  return globals.__vitest_index__?.vi ?? (globals.__vitest_worker__ && globals.vi);
}

export function vitestWorker(): VitestGlobals["__vitest_worker__"] {
  return globals.__vitest_worker__;
}
