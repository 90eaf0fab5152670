import type { Scope, Test } from "../core/scope/scope";

/**
 * Code that a suite started, such as a server, works for the test that is running alone. `running`
 * has the tests in the order that they started, so a subtest comes after the one that waits for it.
 */
export function runningAlone<T extends { readonly scope: Scope }>(
  running: Iterable<T>,
): T | undefined {
  const all = [...running];
  const latest = all.at(-1);
  const test = latest?.scope as Test | undefined;
  const alone = test && !test.concurrent && all.every(({ scope }) => test.isWithin(scope as Test));
  return alone ? latest : undefined;
}
