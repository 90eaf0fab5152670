import { isPlain } from "../support/kinds";
import { platform } from "../platform/platform";
import type { MatcherResult } from "./assertion";
import { leanMatchers } from "./lean";
import type { ConsoleMatchers } from "./matchers";

const PAUSE = 25;

interface Timeout {
  /** How long to wait, in milliseconds. The default is that of Playwright's `expect`. */
  timeout?: number;
}

type Waiting<Args extends unknown[]> = (received: unknown, ...args: Args) => Promise<MatcherResult>;
type First<Name extends keyof ConsoleMatchers> = Parameters<ConsoleMatchers[Name]>[0];
type Matching = Waiting<
  [pattern: First<"toHaveLoggedMatching">, options?: Timeout & { times?: number }]
>;
type Sequence = Waiting<[patterns: First<"toHaveLoggedInOrder">, options?: Timeout]>;

// A type and not an interface, since `expect.extend` wants something with an index signature.
export type WaitingMatchers = {
  toHaveLoggedMatching: Matching;
  toHaveWarnedMatching: Matching;
  toHaveErroredMatching: Matching;
  toHaveLoggedInOrder: Sequence;
  toHaveLoggedExactly: Sequence;
  toHaveLoggedNothing: Waiting<[options?: Timeout]>;
  toHaveLoggedAsExpected: Waiting<Parameters<ConsoleMatchers["toHaveLoggedAsExpected"]>>;
};

type Matcher = (this: unknown, ...args: unknown[]) => MatcherResult;

function waiting(matcher: Matcher): Waiting<unknown[]> {
  return async function (this: { isNot: boolean; timeout: number }, received, ...args) {
    const last = args.at(-1);
    const { timeout = this.timeout, ...others } = (isPlain(last) ? last : {}) as Timeout;
    const given =
      isPlain(last) && "timeout" in last
        ? [...args.slice(0, -1), ...(Object.keys(others).length ? [others] : [])]
        : args;
    // A timeout of 0 waits for as long as the test may run.
    for (let waited = 0; ; waited += PAUSE) {
      const result = matcher.call(this, received, ...given);
      if (result.pass !== this.isNot || (timeout > 0 && waited >= timeout)) return result;
      await new Promise<void>((resolve) => platform.startTimer(resolve, PAUSE));
    }
  };
}

/** The matchers, asking again until they hold or their time is up, as Playwright's own do. */
export function waitingMatchers(): WaitingMatchers {
  const entries = Object.entries(leanMatchers).map(([name, matcher]) => [
    name,
    waiting(matcher as Matcher),
  ]);
  return Object.fromEntries(entries) as WaitingMatchers;
}
