import type { Call } from "../core/call/call";
import { refuse } from "../support/misuse";
import type { Matcher } from "../core/pattern/pattern";
import { plural } from "../support/text";
import { listRows } from "../failure/call-list";
import { nearestMiss } from "../failure/nearest-miss";
import { describePattern } from "../failure/pattern-text";
import { Inquiry, type MatcherResult } from "./inquiry";

const CONTEXT = 5;

/** The patterns around the first that failed, each with a mark. */
function checklist({ palette }: Inquiry, matchers: readonly Matcher[], matched: number): string[] {
  const start = Math.max(0, matched - CONTEXT);
  const end = matched + CONTEXT;
  const rows = matchers.slice(start, end).map(({ pattern }, offset) => {
    const index = start + offset;
    const mark = index < matched ? "✓" : index === matched ? "✕" : " ";
    return `  ${mark} ${index + 1}. ${palette.expected(describePattern(pattern))}`;
  });
  return [...(start ? ["  …"] : []), ...rows, ...(end < matchers.length ? ["  …"] : [])];
}

export function toHaveLoggedInOrder(
  this: unknown,
  received: unknown,
  patterns: unknown,
): MatcherResult {
  const inquiry = new Inquiry(this, "toHaveLoggedInOrder", received);
  const matchers = inquiry.matchers(patterns);
  if (!matchers.length) {
    refuse(
      inquiry.name,
      "[] is in order whatever was logged. For no calls, use toHaveLoggedNothing.",
    );
  }
  if (matchers.length > 1) inquiry.requireOrder();
  const { calls } = inquiry.subject;
  const hits: Call[] = [];
  for (const call of calls) if (matchers[hits.length]?.matches(call)) hits.push(call);
  const missing = matchers[hits.length];
  if (missing) inquiry.requireComplete(missing);
  else inquiry.excuse(hits);

  return inquiry.result(!missing, "patterns", () => {
    const overview = [
      `Expected ${missing ? "" : "no "}calls in this order:`,
      ...checklist(inquiry, matchers, hits.length),
      ...inquiry.listAll(),
    ];
    if (!missing) return [overview];
    const position = hits.length + 1;
    if (calls.some(missing.matches)) {
      const problem = `Pattern ${position} matches a call, but none after the call for pattern ${hits.length}.`;
      return [overview, [`${problem} Check the order.`]];
    }
    const advice = `Pattern ${position} matches no call. Correct it, or check the code under test.`;
    return [overview, nearestMiss(missing, calls, inquiry.palette), inquiry.adviceOrCauses(advice)];
  });
}

export function toHaveLoggedExactly(
  this: unknown,
  received: unknown,
  patterns: unknown,
): MatcherResult {
  const inquiry = new Inquiry(this, "toHaveLoggedExactly", received);
  const matchers = inquiry.matchers(patterns);
  inquiry.requireHearing();
  inquiry.requireOrder();
  const { calls } = inquiry.subject;
  let matched = 0;
  while (calls[matched] && matchers[matched]?.matches(calls[matched]!)) matched++;
  const [call, missing] = [calls[matched], matchers[matched]];
  if (!call) inquiry.requireComplete();
  const pass = !call && !missing;
  if (pass) inquiry.excuse(calls);

  return inquiry.result(pass, "patterns", () => {
    const overview = [
      `Expected ${pass ? "anything but" : "exactly"} ${plural(matchers.length, "call")}:`,
      ...checklist(inquiry, matchers, matched),
      ...inquiry.listAll(),
    ];
    if (pass) return [overview];
    const position = matched + 1;
    if (!call)
      return [
        overview,
        inquiry.adviceOrCauses(`Call ${position} was never made. Check the code under test.`),
      ];
    const problem = missing ? `does not match pattern ${position}` : "has no pattern";
    return [
      overview,
      [`Call ${position} ${problem}:`, ...listRows([[call]])],
      missing ? nearestMiss(missing, [call], inquiry.palette) : [],
      ["Correct the list. To allow other calls in between, use toHaveLoggedInOrder."],
    ];
  });
}
