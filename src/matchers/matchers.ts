import type { Level } from "../core/call/levels";
import type { Pattern } from "../core/pattern/pattern";
import type { Check } from "../mock/expectation";
import { Assertion, type FailureText, type MatcherResult } from "./assertion";
import {
  matching,
  toHaveLoggedAsExpected,
  toHaveLoggedExactly,
  toHaveLoggedInOrder,
  toHaveLoggedNothing,
} from "./checks";

interface MatchOptions {
  /** How many calls must match, exactly. Default: at least one. */
  times?: number;
}

/** The matchers. Each takes `console`, a mock, a mock function or a memory console. */
export interface ConsoleMatchers<R = void> {
  /**
   * Some call, on any recorded level, matches; or exactly `times` calls do.
   *
   * @example
   * expect(console).toHaveLoggedMatching(/retrying/, { times: 2 });
   */
  toHaveLoggedMatching(pattern: Pattern, options?: MatchOptions): R;
  /**
   * Some `console.warn` call matches; or exactly `times` do.
   *
   * @example
   * expect(console).toHaveWarnedMatching("is deprecated");
   */
  toHaveWarnedMatching(pattern: Pattern, options?: MatchOptions): R;
  /**
   * Some `console.error` call matches; or exactly `times` do.
   *
   * @example
   * expect(console).toHaveErroredMatching('unique "key" prop');
   */
  toHaveErroredMatching(pattern: Pattern, options?: MatchOptions): R;
  /**
   * The patterns match calls in this order. Other calls may lie between.
   *
   * @example
   * expect(console).toHaveLoggedInOrder(["connecting", "connected"]);
   */
  toHaveLoggedInOrder(patterns: readonly Pattern[]): R;
  /**
   * Each call matches the pattern at its position, and there are no other calls.
   *
   * @example
   * expect(console).toHaveLoggedExactly(["connecting", { level: "error" }]);
   */
  toHaveLoggedExactly(patterns: readonly Pattern[]): R;
  /**
   * There were no calls on any recorded level.
   *
   * @example
   * expect(console).toHaveLoggedNothing();
   */
  toHaveLoggedNothing(): R;
  /**
   * `mock.expected(check, count)`, with a message that explains. On `console`, it must hold for
   * every active mock.
   *
   * @example
   * mockConsole("error", [/Failed prop type/]);
   * render(<Avatar size="huge" />);
   * expect(console).toHaveLoggedAsExpected();
   */
  toHaveLoggedAsExpected(check?: Check, count?: number): R;
}

export type Implementations = {
  [Name in keyof ConsoleMatchers]: (
    received: unknown,
    ...args: Parameters<ConsoleMatchers[Name]>
  ) => MatcherResult;
};

/** `loadText` is called only once a matcher has failed. */
export function matchersWith(loadText: () => FailureText): Implementations {
  const define = <Args extends unknown[]>(
    name: keyof ConsoleMatchers,
    check: (assertion: Assertion, ...args: Args) => MatcherResult,
    level?: Level,
  ) =>
    function (this: unknown, received: unknown, ...args: Args): MatcherResult {
      return check(new Assertion(this, name, received, loadText, level), ...args);
    };
  return {
    toHaveLoggedMatching: define("toHaveLoggedMatching", matching),
    toHaveWarnedMatching: define("toHaveWarnedMatching", matching, "warn"),
    toHaveErroredMatching: define("toHaveErroredMatching", matching, "error"),
    toHaveLoggedInOrder: define("toHaveLoggedInOrder", toHaveLoggedInOrder),
    toHaveLoggedExactly: define("toHaveLoggedExactly", toHaveLoggedExactly),
    toHaveLoggedNothing: define("toHaveLoggedNothing", toHaveLoggedNothing),
    toHaveLoggedAsExpected: define("toHaveLoggedAsExpected", toHaveLoggedAsExpected),
  };
}
