// The text of the matchers' failures. It decides nothing, and gets all that it knows from its arguments.

import type { Call } from "../core/call/call";
import type { Level } from "../core/call/levels";
import type { Matcher } from "../core/pattern/pattern";
import { listCalls, listRows } from "../failure/call-list";
import { adviceOrCauses, ruleHint, type Seen, whyNoMatch } from "../failure/hints";
import type { Palette } from "../failure/nearest-miss";
import { paragraphs } from "../failure/paragraphs";
import { describePattern } from "../failure/pattern-text";
import type { Expectation } from "../mock/expectation";
import { explainMock, type MockState } from "../mock/failure-text";
import { plural } from "../support/text";

/** How many patterns are shown on each side of the one that failed. */
const CONTEXT = 5;

export interface Failure {
  readonly seen: Seen;
  readonly palette: Palette;
  /** Whether the matcher passed, under `.not`. */
  readonly negated: boolean;
}

function listAll({ calls, omitted, levels }: Seen): string[] {
  const [heading, ...rows] = listCalls("call", calls, omitted);
  if (heading) return [`Logged ${heading}`, ...rows];
  return [`Nothing was logged${levels.length > 5 ? "" : ` on ${levels.join(", ")}`}.`];
}

export function explainMatching(
  { seen, palette, negated }: Failure,
  asked: { matcher: Matcher; level?: Level; times?: number; hits: readonly Call[] },
): string {
  const { matcher, level, times, hits } = asked;
  const noun = level ? `console.${level} call` : "call";
  const amount =
    times === undefined
      ? `${negated ? "no" : "a"} ${noun}`
      : `${negated ? "anything but" : "exactly"} ${plural(times, noun)}`;
  const wanted = [
    `Expected ${amount} matching:`,
    `  ${palette.expected(describePattern(matcher.pattern))}`,
  ];
  if (!hits.length) {
    const advice = "Correct the pattern, or check that the code under test still logs this.";
    return paragraphs(
      [...wanted, ...listAll(seen)],
      ...whyNoMatch([matcher], seen, palette, advice),
    );
  }
  const advice = negated
    ? "Fix what causes the call, or narrow the pattern."
    : `If this number is right, pass { times: ${hits.length} }.`;
  return paragraphs(
    [...wanted, ...listCalls("matching call", hits)],
    [advice],
    hits.length > (times ?? 0) ? ruleHint(hits) : [],
  );
}

export function explainLateCall(pattern: unknown, call: Call): string {
  return paragraphs(
    [
      `A call that matches ${describePattern(pattern)} came later than the assertion on it:`,
      ...listRows([[call]]),
    ],
    ["Await the work that logs it, or a mock's waitFor(pattern), before you assert."],
  );
}

/** The patterns around the first that failed, each with a mark. */
function checklist(palette: Palette, matchers: readonly Matcher[], matched: number): string[] {
  const start = Math.max(0, matched - CONTEXT);
  const end = matched + CONTEXT;
  const rows = matchers.slice(start, end).map(({ pattern }, offset) => {
    const index = start + offset;
    const mark = index < matched ? "✓" : index === matched ? "✕" : " ";
    return `  ${mark} ${index + 1}. ${palette.expected(describePattern(pattern))}`;
  });
  return [...(start ? ["  …"] : []), ...rows, ...(end < matchers.length ? ["  …"] : [])];
}

/** `matched` is the number of patterns that found their call. */
export function explainInOrder(
  { seen, palette, negated }: Failure,
  matchers: readonly Matcher[],
  matched: number,
): string {
  const overview = [
    `Expected ${negated ? "no " : ""}calls in this order:`,
    ...checklist(palette, matchers, matched),
    ...listAll(seen),
  ];
  const missing = matchers[matched];
  if (!missing) return paragraphs(overview);
  const position = matched + 1;
  if (seen.calls.some(missing.matches)) {
    const problem = `Pattern ${position} matches a call, but none after the call for pattern ${matched}.`;
    return paragraphs(overview, [`${problem} Check the order.`]);
  }
  const advice = `Pattern ${position} matches no call. Correct it, or check the code under test.`;
  return paragraphs(overview, ...whyNoMatch([missing], seen, palette, advice));
}

/** `matched` is the number of patterns that fit the call at their position. */
export function explainExactly(
  { seen, palette, negated }: Failure,
  matchers: readonly Matcher[],
  matched: number,
): string {
  const overview = [
    `Expected ${negated ? "anything but" : "exactly"} ${plural(matchers.length, "call")}:`,
    ...checklist(palette, matchers, matched),
    ...listAll(seen),
  ];
  if (negated) return paragraphs(overview);
  const [call, missing, position] = [seen.calls[matched], matchers[matched], matched + 1];
  if (!call) {
    const advice = `Call ${position} was never made. Check the code under test.`;
    return paragraphs(overview, adviceOrCauses(seen, advice));
  }
  const problem = missing ? `does not match pattern ${position}` : "has no pattern";
  const advice = "Correct the list. To allow other calls in between, use toHaveLoggedInOrder.";
  const thisCall = { ...seen, calls: [call], everywhere: [], written: [] };
  return paragraphs(
    overview,
    [`Call ${position} ${problem}:`, ...listRows([[call]])],
    ...(missing ? whyNoMatch([missing], thisCall, palette, advice) : [[advice]]),
    ruleHint([call]),
  );
}

export function explainNothing({ seen, negated }: Failure): string {
  const [wanted, advice] = negated
    ? ["Expected at least one call.", "Check that the code under test still logs."]
    : ["Expected no calls.", "Fix what causes them, or list them with toHaveLoggedExactly."];
  return paragraphs([wanted, ...listAll(seen)], adviceOrCauses(seen, advice), ruleHint(seen.calls));
}

/** Takes the mocks that failed the check or, under `.not`, those that met it. */
export function explainAsExpected(
  { seen, palette, negated }: Failure,
  mocks: readonly (readonly [MockState, Expectation])[],
): string {
  if (!negated) {
    return paragraphs(...mocks.map(([state, wanted]) => [explainMock(state, wanted, palette)]));
  }
  const holds = mocks.map(([{ counts }]) => {
    const numbers = Object.entries(counts).map(([name, count]) => `${name} ${count}`);
    return `The check holds: ${numbers.join(", ")}.`;
  });
  return paragraphs([...holds, ...listAll(seen)]);
}
