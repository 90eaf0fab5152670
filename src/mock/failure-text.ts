// The text of a mock's failures. It decides nothing, and gets all that it knows from its arguments.

import type { Call } from "../core/call/call";
import type { Matcher } from "../core/pattern/pattern";
import { listCalls } from "../failure/call-list";
import { adviceOrCauses, ruleHint, type Seen, whyNoMatch } from "../failure/hints";
import { type Palette, PLAIN } from "../failure/nearest-miss";
import { paragraphs } from "../failure/paragraphs";
import { describePattern } from "../failure/pattern-text";
import { plural } from "../support/text";
import { type Check, type Counts, type Expectation, wrongCounts } from "./expectation";

const MAX_PATTERNS = 10;
const MAX_DIFFS = 3;

export interface MockState extends Seen {
  readonly counts: Counts;
  readonly unmatched: readonly Matcher[];
  readonly unhandledCalls: readonly Call[];
  readonly hasPatterns: boolean;
}

function advise({ matches, handled }: Counts, wrong: readonly Check[]): string {
  if (wrong.includes("unhandled")) return "Fix what causes the call, or add a pattern for it.";
  return matches > handled
    ? `Each pattern that matches a call counts as a match. To count calls, check "handled".`
    : "If this number is right, pass it as the count. For repeats, see the ignoreRepeats option.";
}

const emptiness = ({ calls, levels }: Seen): string[] =>
  calls.length ? [] : [`Nothing was logged on ${levels.join(", ")}.`];

/** A mock without patterns has only a number of calls to be wrong about. */
function explainNumber(state: MockState, wanted: number, wrong: readonly Check[]): string {
  const { counts, calls, omitted } = state;
  const amount = wanted === 1 ? "one call" : plural(wanted, "call");
  return paragraphs(
    [
      `This mock has no patterns, and expected ${amount}, but got ${counts.errors || "none"}.`,
      ...listCalls("call", calls, omitted),
      ...emptiness(state),
    ],
    adviceOrCauses(state, advise(counts, wrong)),
  );
}

/** Says why a mock does not meet an expectation. */
export function explainMock(state: MockState, expectation: Expectation, palette = PLAIN): string {
  const { counts, calls, unhandledCalls } = state;
  const wrong = wrongCounts(expectation, counts);
  if (!state.hasPatterns && !wrong.includes("unhandled")) {
    return explainNumber(state, expectation.wanted[wrong[0]!]!, wrong);
  }
  const missing = expectation.everyPattern ? state.unmatched : [];
  // A missing pattern or an unexpected call explains a wrong count better than the number does.
  const numbers = wrong.filter((check) =>
    check === "unhandled" ? expectation.wanted.unhandled !== 0 : !missing.length,
  );
  const unhandled = new Set(unhandledCalls);
  const handledCalls = calls.filter((call) => !unhandled.has(call));

  const lines = numbers.map(
    (check) => `Expected ${check} to be ${expectation.wanted[check]}, but it is ${counts[check]}.`,
  );
  lines.push(
    ...listMissing(missing, palette),
    ...listCalls("unexpected call", unhandledCalls, counts.unhandled - unhandledCalls.length),
  );
  if (numbers.length) {
    lines.push(...listCalls("handled call", handledCalls, counts.handled - handledCalls.length));
  }
  const advice = "Correct the pattern, or remove it if the call is no longer expected.";
  return paragraphs(
    [...lines, ...emptiness(state)],
    ...(missing.length
      ? whyNoMatch(missing.slice(0, MAX_DIFFS), state, palette, advice)
      : [[advise(counts, wrong)]]),
    wrong.includes("unhandled") ? ruleHint(unhandledCalls) : [],
  );
}

function listMissing(missing: readonly Matcher[], palette: Palette): string[] {
  if (!missing.length) return [];
  const more = missing.length - MAX_PATTERNS;
  return [
    `${plural(missing.length, "pattern")} never matched:`,
    ...missing
      .slice(0, MAX_PATTERNS)
      .map(({ pattern }) => `  ${palette.expected(describePattern(pattern))}`),
    ...(more > 0 ? [`  … and ${more} more`] : []),
  ];
}

/** Says why a `waitFor` has given up. */
export function explainWait(seen: Seen, matcher: Matcher, reason: string): string {
  const advice = "Correct the pattern, or check that the code under test still logs this.";
  return paragraphs(
    [`waitFor: no call matched ${describePattern(matcher.pattern)} ${reason}.`],
    listCalls("other call", seen.calls, seen.omitted),
    ...whyNoMatch([matcher], { ...seen, isOpen: false }, PLAIN, advice),
  );
}
