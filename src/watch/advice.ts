import type { Call } from "../core/call/call";
import { groupBy } from "../core/support/maps";
import type { Runner } from "../runners/runner";
import type { Occasion } from "./occasions";
import { stablePatterns } from "./stable-patterns";

/** A way to excuse calls: where to put some lines, and the lines for these calls. */
export interface Remedy {
  readonly words: string;
  lines(calls: readonly Call[]): string[];
}

export interface Circumstances {
  readonly kind: Occasion["kind"];
  readonly expects: Runner["expects"];
  /** Whether the test has more unexpected calls than are kept, which no matcher can excuse. */
  readonly overflowed: boolean;
  readonly outsideTests: Remedy | undefined;
}

const SHORTHANDS: Partial<Record<string, string>> = {
  warn: "toHaveWarnedMatching",
  error: "toHaveErroredMatching",
};

const patternsFor = (calls: readonly Call[]): string[] =>
  stablePatterns(calls.map(({ message }) => message));

function byLevel(
  calls: readonly Call[],
  lines: (level: string, patterns: string[]) => string[],
): string[] {
  return [...groupBy(calls, ({ level }) => level)].flatMap(([level, some]) =>
    lines(level, patternsFor(some)),
  );
}

function assertion(start: string): Remedy {
  const line = (level: string, pattern: string): string =>
    SHORTHANDS[level]
      ? `${start}.${SHORTHANDS[level]}(${pattern});`
      : `${start}.toHaveLoggedMatching({ level: "${level}", message: ${pattern} });`;
  return {
    words: "assert it after the code that logs it",
    lines: (calls) =>
      byLevel(calls, (level, patterns) => patterns.map((pattern) => line(level, pattern))),
  };
}

const MOCK: Remedy = {
  words: "start the test with",
  lines: (calls) =>
    byLevel(calls, (level, patterns) => [`mockConsole("${level}", [${patterns.join(", ")}]);`]),
};

export const RULE: Remedy = {
  words: "add a rule to the watch",
  lines: (calls) => patternsFor(calls).map((pattern) => `{ match: ${pattern} },`),
};

function remedyFor({ kind, expects, overflowed, outsideTests = RULE }: Circumstances): Remedy {
  if (kind === "outside") return outsideTests;
  if (expects === "pageConsole") {
    return kind === "cleanup" || overflowed ? outsideTests : assertion("await expect(pageConsole)");
  }
  const tooLateToAssert = kind === "afterBody" || kind === "cleanup";
  if (!expects && !overflowed && !tooLateToAssert) return assertion("expect(console)");
  // A mock at the start of the test comes after its beforeEach hooks.
  return kind === "setup" ? outsideTests : MOCK;
}

/** What to paste, and where, so that these calls no longer fail. */
export function adviceFor(calls: readonly Call[], circumstances: Circumstances): string[] {
  if (!calls.length) return [];
  const remedy = remedyFor(circumstances);
  const opening =
    circumstances.kind === "afterBody"
      ? [
          "Once the body has returned, an assertion in it would come too soon.",
          `Await the work that logs it or, if it is expected, ${remedy.words}:`,
        ]
      : [`Fix the cause or, if it is expected, ${remedy.words}:`];
  return [...opening, ...remedy.lines(calls).map((line) => `  ${line}`)];
}
