import type { Call } from "../core/call/call";
import { groupBy } from "../support/maps";
import { visible } from "../support/text";
import { platform } from "../platform/platform";
import type { Runner } from "../run/runner";
import type { Timing } from "./timing";
import type { RuleAdvice } from "./policy";
import { stablePatterns } from "../shapes/stable-patterns";

/** Where some calls were made. */
interface Place {
  readonly rootDir: string;
  /** Undefined where any test file may make them, as at the import of a module. */
  readonly testPath?: string;
}

/** A way to excuse calls: where to put some lines, and the lines for these calls. */
interface Remedy {
  readonly words: string;
  lines(calls: readonly Call[], place: Place): string[];
  /** What the lines need, that the test may not have yet. */
  readonly needs?: string;
}

export interface Circumstances extends Place {
  readonly kind: Timing["kind"];
  readonly runner: Pick<Runner, "framework" | "pageConsole">;
  /** Whether the test has more unexpected calls than are kept, which no matcher can excuse. */
  readonly overflowed: boolean;
  readonly ruleAdvice: RuleAdvice | undefined;
}

/** Past this, the second remedy does not repeat the patterns of the first. */
const MAX_REPEATED = 600;

const SHORTHANDS: Partial<Record<string, string>> = {
  warn: "toHaveWarnedMatching",
  error: "toHaveErroredMatching",
};

const patternsFor = (
  calls: readonly Call[],
  rootDir: string,
  textOf = (call: Call): string => call.messageWithoutFrames,
): string[] => stablePatterns(calls.map(textOf), rootDir);

function byLevel(lines: (level: string, patterns: string[]) => string[]): Remedy["lines"] {
  return (calls, place) =>
    [...groupBy(calls, ({ level }) => level)].flatMap(([level, some]) =>
      lines(level, patternsFor(some, place.rootDir)),
    );
}

function assertion(start: string): Remedy {
  const line = (level: string, pattern: string): string =>
    SHORTHANDS[level]
      ? `${start}.${SHORTHANDS[level]}(${pattern});`
      : `${start}.toHaveLoggedMatching({ level: "${level}", message: ${pattern} });`;
  return {
    words: "assert it after the code that logs it",
    lines: byLevel((level, patterns) => patterns.map((pattern) => line(level, pattern))),
  };
}

const MOCK: Remedy = {
  words: "start the test with",
  lines: byLevel((level, patterns) => [`mockConsole("${level}", [${patterns.join(", ")}]);`]),
  needs: `Import or require { mockConsole } from "mock-console-kit".`,
};

const ON_PAGE: Remedy = {
  ...assertion("await expect(pageConsole)"),
  needs: "Take that fixture in the test: async ({ page, pageConsole }) => { … }",
};

function rule({ words = "add a rule to the watch", textOf, lines }: RuleAdvice = {}): Remedy {
  return {
    words,
    lines(calls, { rootDir, testPath }) {
      const patterns = patternsFor(calls, rootDir, textOf);
      const file = testPath && platform.relativePath(testPath, rootDir).replace(/^(?:\.\.\/)+/, "");
      const files = file ? `, files: ${visible(JSON.stringify(file))}` : "";
      return lines?.(patterns) ?? patterns.map((pattern) => `{ match: ${pattern}${files} },`);
    },
  };
}

/** What the test itself can do, if anything. */
function inTest(
  calls: readonly Call[],
  { kind, runner, overflowed }: Circumstances,
): Remedy | undefined {
  if (kind === "outside") return undefined;
  if (runner.pageConsole) {
    return kind === "cleanup" || overflowed ? undefined : ON_PAGE;
  }
  const canAssert = runner.framework && !overflowed && (kind === "setup" || kind === "body");
  if (canAssert) return assertion("expect(console)");
  // A mock at the start of the test comes after its beforeEach hooks, and keeps a call from a stub.
  return kind === "setup" || calls.some(({ occurrence }) => occurrence.readByStub)
    ? undefined
    : MOCK;
}

/** What to paste, and where, so that these calls no longer fail. */
export function adviceFor(calls: readonly Call[], circumstances: Circumstances): string[] {
  if (!calls.length) return [];
  const { rootDir, kind } = circumstances;
  const outsideTests = rule(circumstances.ruleAdvice);
  // Where files share a process, a late call meets the rules of whichever file is running by then.
  const isLate = kind === "outside" && calls.some(({ occurrence }) => occurrence.test);
  const remedy = inTest(calls, circumstances) ?? outsideTests;
  const advice = [
    `Fix the cause or, if it is expected, ${remedy.words}:`,
    ...remedy.lines(calls, isLate ? { rootDir } : circumstances).map((line) => `  ${line}`),
  ];
  if (remedy === outsideTests) return advice;

  // A message that is logged once goes to whichever file comes first, so this names no file.
  const lines = outsideTests.lines(calls, { rootDir }).join(" ");
  return [
    ...advice,
    ...(remedy.needs ? [remedy.needs] : []),
    `If it is not awaited, is logged only once or depends on timing, ${outsideTests.words}` +
      (lines.length > MAX_REPEATED ? ", with the same patterns." : `: ${lines}`),
  ];
}
