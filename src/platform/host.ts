// What a test framework has put around this code. Mocks need it even where no runner's entry is loaded.

import { requirePackage } from "./require";

/** What Jest and Vitest have in common. */
interface Framework {
  readonly expect: unknown;
  readonly mocker: { fn(): unknown };
}

interface CircusState {
  readonly parentProcess: NodeJS.Process;
}

const globals = globalThis as { __vitest_index__?: { expect: unknown; vi: Framework["mocker"] } };

export const insideJest = Symbol.for("jest-native-promise") in globalThis;

function loadJestGlobals():
  | { expect: unknown; jest: Framework["mocker"] & { isEnvironmentTornDown?(): boolean } }
  | undefined {
  try {
    return requirePackage("@jest/globals");
  } catch {
    return undefined;
  }
}

/**
 * Undefined outside Jest, and before Jest 26. `jest` is never a real global, and with
 * `injectGlobals: false` nothing else is. It is loaded now, because Jest 30 refuses a `require`
 * once any concurrent test is done.
 */
export const jestModule = insideJest ? loadJestGlobals() : undefined;

/**
 * Vitest is never imported. A workspace may hold several copies, and loading one that is not running
 * takes over the global `expect`.
 */
export const runningVitest = (): unknown => globals.__vitest_index__;

export function runningFramework(): Framework | undefined {
  const { __vitest_index__: vitest } = globals;
  if (vitest) return { expect: vitest.expect, mocker: vitest.vi };
  return jestModule && { expect: jestModule.expect, mocker: jestModule.jest };
}

/** The state of jest-circus. Requiring the package would load a second, empty copy. */
export function circusState(): CircusState | undefined {
  return Object.getOwnPropertySymbols(globalThis)
    .filter((symbol) => symbol.description === "JEST_STATE_SYMBOL")
    .map((symbol) => Reflect.get(globalThis, symbol) as CircusState | undefined)
    .find((state) => state?.parentProcess);
}

/** The real `process`. Jest gives each test file a copy, which gets none of its events. */
export function hostProcess(): NodeJS.Process {
  return (jestModule && circusState()?.parentProcess) ?? process;
}

/** Listens for the exit until told to stop, even if a test removes all of the process's listeners. */
export function onExit(listener: (code: number) => void): () => void {
  const host: NodeJS.EventEmitter = hostProcess();
  let stopped = false;
  const listen = (): void => {
    if (stopped) return;
    if (!host.listeners("removeListener").includes(removed)) host.on("removeListener", removed);
    // Listeners are removed from last to first, so this keeps their order.
    if (!host.listeners("exit").includes(listener)) host.prependListener("exit", listener);
  };
  const removed = (_: unknown, one: unknown): void => {
    if (one === listener) void Promise.resolve().then(listen);
  };
  host.on("exit", listener).on("removeListener", removed);
  return () => {
    stopped = true;
    host.off("removeListener", removed).off("exit", listener);
  };
}

/** The real process outlives a Jest file, and so does a mock on it that nobody restored. */
export function isSandboxGone(): boolean {
  return jestModule?.jest.isEnvironmentTornDown?.() === true;
}
