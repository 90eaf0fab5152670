import { requirePackage } from "../../platform/require";
import type { Hook } from "../../run/public-hooks";
import type { SpyMaker } from "../../run/restore-all";

export interface ExpectState {
  testPath?: string;
  currentTestName?: string;
  currentTestIdentity?: () => object | undefined;
  currentConcurrentTestName?: () => string | undefined;
  suppressedErrors?: unknown[];
  assertionCalls: number;
  expectedAssertionsNumber?: number | null;
  isExpectingAssertions?: boolean;
}

export interface JestGlobals {
  jest: SpyMaker & {
    fn(): unknown;
    requireActual(name: string): unknown;
    isEnvironmentTornDown?(): boolean;
  };
  expect: { extend(matchers: object): void; getState(): ExpectState };
  beforeAll: Hook;
  beforeEach: Hook;
  afterEach: Hook;
  afterAll: Hook;
}

export const insideJest = Symbol.for("jest-native-promise") in globalThis;

function loadGlobals(): JestGlobals | undefined {
  try {
    return requirePackage<JestGlobals>("@jest/globals");
  } catch {
    return undefined;
  }
}

/**
 * Undefined outside Jest, and before Jest 26. `jest` is never a real global, and with
 * `injectGlobals: false` nothing else is. It is loaded now, because Jest 30 refuses a `require`
 * once any concurrent test is done.
 */
export const jestGlobals = insideJest ? loadGlobals() : undefined;

/** Whether `expect` holds a failure that Jest adds to the test only when it ends. */
export function hasPendingFailure(state: ExpectState): boolean {
  const { suppressedErrors, assertionCalls, expectedAssertionsNumber } = state;
  return (
    Boolean(suppressedErrors?.length) ||
    (expectedAssertionsNumber ?? assertionCalls) !== assertionCalls ||
    (state.isExpectingAssertions === true && assertionCalls === 0)
  );
}
