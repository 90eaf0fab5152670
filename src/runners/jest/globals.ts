import { jestModule } from "../../platform/host";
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
    requireActual(name: string): unknown;
  };
  expect: { extend(matchers: object): void; getState(): ExpectState };
  beforeAll: Hook;
  beforeEach: Hook;
  afterEach: Hook;
  afterAll: Hook;
}

export const jestGlobals = jestModule as JestGlobals | undefined;

/** Whether `expect` holds a failure that Jest adds to the test only when it ends. */
export function hasPendingFailure(state: ExpectState): boolean {
  const { suppressedErrors, assertionCalls, expectedAssertionsNumber } = state;
  return (
    Boolean(suppressedErrors?.length) ||
    (expectedAssertionsNumber ?? assertionCalls) !== assertionCalls ||
    (state.isExpectingAssertions === true && assertionCalls === 0)
  );
}
