import type { Call } from "../core/call/call";
import type { Level } from "../core/call/levels";
import { checkOptions, COUNT } from "../support/misuse";
import { plural } from "../support/text";
import { listCalls } from "../failure/call-list";
import { nearestMiss } from "../failure/nearest-miss";
import { describePattern } from "../failure/pattern-text";
import { Inquiry, type MatcherResult } from "./inquiry";
import { subjectOf } from "./subject";
import { stopWatchingForLateCall, watchForLateCall, whereabouts } from "./missing-call";

type MatchingMatcher = (
  this: unknown,
  received: unknown,
  pattern: unknown,
  options?: { times?: number },
) => MatcherResult;

/** Makes `toHaveLoggedMatching`, or its twin for one level. */
export function matching(name: string, level?: Level): MatchingMatcher {
  return function (received, pattern, options = {}) {
    const inquiry = new Inquiry(this, name, received, level);
    const matcher = inquiry.matcher(pattern);
    checkOptions(name, options, { times: COUNT });
    const { times } = options;
    const { calls } = inquiry.subject;
    const isHit = (call: Call): boolean =>
      (!level || call.level === level) && matcher.matches(call);
    const hits = calls.filter(isHit);
    if (hits.length <= (times ?? 0)) inquiry.requireComplete(matcher);
    const pass = times === undefined ? hits.length > 0 : hits.length === times;
    if (pass) inquiry.excuse(hits, matcher);
    if (hits.length) stopWatchingForLateCall(matcher);

    return inquiry.result(pass, times === undefined ? "pattern" : "pattern, { times }", () => {
      const noun = level ? `console.${level} call` : "call";
      const amount =
        times === undefined
          ? `${pass ? "no" : "a"} ${noun}`
          : `${pass ? "anything but" : "exactly"} ${plural(times, noun)}`;
      const wanted = [
        `Expected ${amount} matching:`,
        `  ${inquiry.palette.expected(describePattern(pattern))}`,
      ];
      if (hits.length) {
        const advice = pass
          ? "Fix what causes the call, or narrow the pattern."
          : `If this number is right, pass { times: ${hits.length} }.`;
        return [[...wanted, ...listCalls("matching call", hits)], [advice]];
      }
      const elsewhere = calls.length ? undefined : whereabouts(matcher, inquiry.subject);
      const advice = "Correct the pattern, or check that the code under test still logs this.";
      watchForLateCall(matcher, () => subjectOf(name, received, level ?? "log").calls.find(isHit));
      const miss = nearestMiss(matcher, calls, inquiry.palette);
      return [[...wanted, ...inquiry.listAll()], miss, elsewhere ?? inquiry.adviceOrCauses(advice)];
    });
  };
}
