import type { Method } from "../../core/intercept/patch";
import { shared } from "../../support/shared";

interface Fixture {
  scope?: string;
  value: unknown;
}

type Fixtures = { get?: (this: unknown, suite: unknown) => Map<string, Fixture> };

type Around = (action: () => unknown) => unknown;

const state = shared("fixtures", () => ({
  around: undefined as Around | undefined,
  seen: new WeakSet<object>(),
}));

/** The prototype of the fixture lists, from Vitest 4.1 on. */
function fixturesPrototype(test: object): Fixtures | undefined {
  const [fixtures] = Object.getOwnPropertySymbols(test).flatMap(
    (symbol) => (Reflect.get(test, symbol) as { getFixtures?(): object })?.getFixtures?.() ?? [],
  );
  return fixtures && (Object.getPrototypeOf(fixtures) as Fixtures);
}

/**
 * A fixture for a whole file or worker is made inside the first test that uses it, and the work
 * that it starts would count as that test's. This makes such fixtures inside `around`.
 */
export function aroundSharedFixtures(test: object, around: Around): void {
  const { seen } = Object.assign(state(), { around });
  const prototype = fixturesPrototype(test);
  const get = prototype?.get;
  if (!get || seen.has(prototype)) return;
  seen.add(prototype);

  prototype.get = function (suite) {
    const fixtures = get.call(this, suite);
    for (const fixture of fixtures.values()) {
      const make = fixture.value as Method;
      if (fixture.scope === "test" || typeof make !== "function" || seen.has(make)) continue;
      const wrapped: Method = (...args) => state().around!(() => make(...args));
      seen.add(wrapped);
      fixture.value = wrapped;
    }
    return fixtures;
  };
}
