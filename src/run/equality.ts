import { isAsymmetric } from "../core/pattern/asymmetric";
import { isObject, isPlain } from "../support/kinds";
import type { Dialect, Equals } from "../core/pattern/pattern";
import { runningFramework } from "../platform/host";
import { platform } from "../platform/platform";
import { requirePackage } from "../platform/require";
import { currentRunner } from "./runner";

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

const DIFF_DEPTH = 5;

let tools: Tools | undefined;

/** A runner hands its equality to matchers alone, so this makes one, for its `this`. */
function askRunner(): Tools | undefined {
  const expect = runningFramework()?.expect as Expect | undefined;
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

/** Marks all that lies between the first and the last line in which two values differ. */
function plainDiff(...values: [unknown, unknown]): string {
  const [expected = [], actual = []] = values.map((value) => {
    const text = platform.layOut?.("dir", [value, { depth: 10, compact: false }]);
    return (text ?? platform.format(value)).split("\n");
  });
  const [before, after]: [string[], string[]] = [[], []];
  while (expected.length && expected[0] === actual[0]) {
    before.push(expected.shift()!);
    actual.shift();
  }
  while (expected.length && expected.at(-1) === actual.at(-1)) {
    after.unshift(expected.pop()!);
    actual.pop();
  }
  const marked = (sign: string, lines: string[]): string[] =>
    lines.map((line) => `${sign} ${line}`);
  return [marked(" ", before), marked("-", expected), marked("+", actual), marked(" ", after)]
    .flat()
    .join("\n");
}

/** `expected`, with the actual value for each part that accepts it, so that a diff leaves those out. */
function withAccepted(expected: unknown, actual: unknown, equals: Equals, depth = 0): unknown {
  if (equals(actual, expected)) return actual;
  // The values may be circular.
  if (depth > DIFF_DEPTH || isAsymmetric(expected) || !isObject(actual)) return expected;
  const inner = (part: unknown, key: PropertyKey): unknown =>
    withAccepted(part, Reflect.get(actual, key), equals, depth + 1);
  if (Array.isArray(expected)) return expected.map(inner);
  if (!isPlain(expected)) return expected;
  return Object.fromEntries(Object.entries(expected).map(([key, part]) => [key, inner(part, key)]));
}

function diff(expected: unknown, actual: unknown): string {
  const wanted = withAccepted(expected, actual, findEquals());
  return findTools().utils.diff?.(wanted, actual) ?? plainDiff(wanted, actual);
}

const runRoot = (): string | undefined => currentRunner()?.project().rootDir;

/** How mocks, matchers and the watch read patterns. */
export const IN_TESTS: Dialect = { findEquals, diff, runRoot };

/** How they read patterns for the calls of a page that the test drives. */
export const ON_PAGES: Dialect = { lacksArgs: "a page's arguments stay in the browser.", runRoot };
