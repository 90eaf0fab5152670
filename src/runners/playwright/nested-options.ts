// Of the `test.use` calls around a test, Playwright gives a fixture only the innermost one's value.
// What the others forbade must stay forbidden, so they are noted as they are made.

import { getOrCreate } from "../../support/maps";
import { isPlain } from "../../support/kinds";
import type { WatchOptions } from "../../watch/policy";

interface Suite {
  parent?: Suite;
}

/** The private parts of what is behind each `test` function. */
interface TestType {
  _use: (this: TestType, location: unknown, fixtures: { watchConsole?: unknown }) => void;
  _currentSuite(location: unknown): Suite;
}

const bySuite = new WeakMap<Suite, WatchOptions[]>();
const suites = new WeakMap<WatchOptions, Suite>();

const usedIn = (suite: Suite | undefined): WatchOptions[] =>
  suite ? [...usedIn(suite.parent), ...(bySuite.get(suite) ?? [])] : [];

/** The options that `test.use` had set before these, outermost first. */
export const optionsAround = (options: WatchOptions): WatchOptions[] =>
  usedIn(suites.get(options)).filter((one) => one !== options);

/** Follows `use` on each `test` that is made from here on, by `extend` or by `mergeTests`. */
export function followUse(base: object): void {
  const key = Object.getOwnPropertySymbols(base).find((one) => one.description === "testType");
  const testType = key && (Reflect.get(base, key) as Partial<TestType>);
  if (!testType?._use || !testType._currentSuite) {
    throw new Error(
      "mock-console-kit cannot follow this Playwright's test.use. Upgrade mock-console-kit, or go back to an earlier Playwright.",
    );
  }
  const prototype = Object.getPrototypeOf(testType) as TestType;
  const { _use: use } = prototype;
  prototype._use = function (location, fixtures) {
    if (!isPlain(fixtures?.watchConsole)) return use.call(this, location, fixtures);
    // One object may be used in several places.
    const watchConsole: WatchOptions = { ...fixtures.watchConsole };
    use.call(this, location, { ...fixtures, watchConsole });
    const suite = this._currentSuite(location);
    suites.set(watchConsole, suite);
    getOrCreate(bySuite, suite, () => []).push(watchConsole);
  };
}
