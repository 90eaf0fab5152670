import type { SpyMaker } from "./restore-all";

export type Hook = (action: () => void) => void;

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
    unmock(path: string): unknown;
    isEnvironmentTornDown?(): boolean;
  };
  expect: { extend(matchers: object): void; getState(): ExpectState };
  beforeAll: Hook;
  beforeEach: Hook;
  afterEach: Hook;
  afterAll: Hook;
}

/**
 * Undefined outside Jest. `jest` is never a real global, and with `injectGlobals: false` nothing
 * else is. It is loaded now, because Jest 30 refuses a `require` once any concurrent test is done.
 */
export const jestGlobals =
  Symbol.for("jest-native-promise") in globalThis
    ? // eslint-disable-next-line @typescript-eslint/no-require-imports -- Jest answers this itself
      (require("@jest/globals") as JestGlobals)
    : undefined;

/** Whether `expect` holds a failure that Jest adds to the test only when it ends. */
export function hasPendingFailure(state: ExpectState): boolean {
  const { suppressedErrors, assertionCalls, expectedAssertionsNumber } = state;
  return (
    Boolean(suppressedErrors?.length) ||
    (expectedAssertionsNumber ?? assertionCalls) !== assertionCalls ||
    (state.isExpectingAssertions === true && assertionCalls === 0)
  );
}
