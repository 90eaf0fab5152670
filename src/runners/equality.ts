import type { Dialect, Equals } from "../core/pattern/pattern";
import { indent } from "../core/support/text";
import { platform } from "../platform/platform";
import { requirePackage } from "../platform/require";
import { jestGlobals } from "./jest/globals";
import { vitestModule } from "./vitest/globals";

/** What Jest and Vitest give a matcher, and @jest/expect-utils exports. */
interface Tools {
  equals(a: unknown, b: unknown, testers: unknown[]): boolean;
  customTesters?: unknown[];
  utils: { iterableEquality: unknown; diff?(a: unknown, b: unknown): string | null | undefined };
}

interface Expect {
  extend(matchers: object): void;
  mockConsoleKitTools(): { asymmetricMatch(value: unknown): unknown };
}

let tools: Tools | undefined;

/** A runner hands its equality to matchers alone, so this makes one, for its `this`. */
function askRunner(): Tools | undefined {
  const expect = (vitestModule()?.expect ?? jestGlobals?.expect) as Expect | undefined;
  const given: (Partial<Tools> | undefined)[] = [];
  expect?.extend({
    mockConsoleKitTools(this: Partial<Tools> | undefined) {
      given.push(this);
      return { pass: true, message: () => "" };
    },
  });
  expect?.mockConsoleKitTools().asymmetricMatch(undefined);
  return given[0]?.equals ? (given[0] as Tools) : undefined;
}

function findTools(): Tools {
  tools ??= askRunner();
  if (tools) return tools;
  const utils = requirePackage<Tools["utils"] & Pick<Tools, "equals">>("@jest/expect-utils");
  return (tools = { equals: (...args) => utils.equals(...args), utils });
}

function findEquals(): Equals {
  const found = findTools();
  return (a, b) =>
    found.equals(a, b, [...(found.customTesters ?? []), found.utils.iterableEquality]);
}

/** The runner's own diff or, where it has none, both values. */
function diff(expected: unknown, actual: unknown): string {
  const side = (sign: string, value: unknown): string =>
    indent(platform.layOut?.("dir", [value, { depth: 10 }]) ?? platform.format(value), `${sign} `);
  return (
    findTools().utils.diff?.(expected, actual) ?? `${side("-", expected)}\n${side("+", actual)}`
  );
}

/** How mocks, matchers and the watch read patterns. */
export const IN_TESTS: Dialect = { findEquals, diff };
