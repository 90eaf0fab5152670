// What makes each matcher pass. The words for when it does not are in failure-text.ts.

import type { Call } from "../core/call/call";
import { projectStack } from "../core/call/origin";
import type { Matcher } from "../core/pattern/pattern";
import { Fault } from "../core/scope/fault";
import { currentTest } from "../core/scope/scope";
import { describePattern } from "../failure/pattern-text";
import { type Check, expectationOf } from "../mock/expectation";
import { errorAt } from "../support/error";
import { checkOptions, COUNT, refuse, show } from "../support/misuse";
import type { Assertion, FailureText, MatcherResult } from "./assertion";
import { subjectOf } from "./subject";

type Implementation<Args extends unknown[]> = (
  assertion: Assertion,
  ...args: Args
) => MatcherResult;

/** If the test fails, and the call has come by then, says so beside the failure. */
function noteLateCall(text: FailureText, { pattern }: Matcher, find: () => Call | undefined): void {
  currentTest()?.failureNotes.set(describePattern(pattern), () => {
    const call = new Fault().attempt(find);
    return (
      call && errorAt(text.explainLateCall(pattern, call), projectStack(call.occurrence.origin))
    );
  });
}

/** An assertion that is polled fails before it passes. */
function forgetLateCall({ pattern }: Matcher): void {
  const notes = currentTest()?.failureNotes;
  if (notes?.size) notes.delete(describePattern(pattern));
}

/** `toHaveLoggedMatching`, or its twin for one level. */
export const matching: Implementation<[pattern: unknown, options?: { times?: number }]> = (
  assertion,
  pattern,
  options = {},
) => {
  const { name, level, received } = assertion;
  const matcher = assertion.matcher(pattern);
  checkOptions(name, options, { times: COUNT });
  const { times } = options;
  const isHit = (call: Call): boolean => (!level || call.level === level) && matcher.matches(call);
  const hits = assertion.subject.calls.filter(isHit);
  if (hits.length <= (times ?? 0)) assertion.requireComplete(matcher);
  const pass = times === undefined ? hits.length > 0 : hits.length === times;
  if (pass) {
    assertion.requireAllExcusable(matcher);
    assertion.excuse([[matcher, hits]]);
  }
  if (hits.length) forgetLateCall(matcher);

  const argument = times === undefined ? "pattern" : "pattern, { times }";
  return assertion.result(pass, argument, (text, failure) => {
    if (!hits.length)
      noteLateCall(text, matcher, () =>
        subjectOf(name, received, level ?? "log").calls.find(isHit),
      );
    return text.explainMatching(failure, { matcher, level, times, hits });
  });
};

export const toHaveLoggedInOrder: Implementation<[unknown]> = (assertion, patterns) => {
  const matchers = assertion.matchers(patterns);
  if (!matchers.length) {
    refuse(
      assertion.name,
      "[] is in order whatever was logged. For no calls, use toHaveLoggedNothing.",
    );
  }
  if (matchers.length > 1) assertion.requireOrder();
  const hits: Call[] = [];
  for (const call of assertion.subject.calls) {
    if (matchers[hits.length]?.matches(call)) hits.push(call);
  }
  const missing = matchers[hits.length];
  if (missing) assertion.requireComplete(missing);
  else assertion.excuse(matchers.map((matcher, index) => [matcher, [hits[index]!]]));

  return assertion.result(!missing, "patterns", (text, failure) =>
    text.explainInOrder(failure, matchers, hits.length),
  );
};

export const toHaveLoggedExactly: Implementation<[unknown]> = (assertion, patterns) => {
  const matchers = assertion.matchers(patterns);
  assertion.requireInPlace();
  assertion.requireOrder();
  const { calls } = assertion.subject;
  let matched = 0;
  while (calls[matched] && matchers[matched]?.matches(calls[matched]!)) matched++;
  if (matched === calls.length) assertion.requireComplete();
  const pass = matched === calls.length && matched === matchers.length;
  if (pass) assertion.excuse(matchers.map((matcher, index) => [matcher, [calls[index]!]]));

  return assertion.result(pass, "patterns", (text, failure) =>
    text.explainExactly(failure, matchers, matched),
  );
};

export const toHaveLoggedNothing: Implementation<never[]> = (assertion, ...extra) => {
  if (extra.length) {
    refuse(
      assertion.name,
      `it takes no argument, but got ${show(extra[0])}. Use .not.toHaveLoggedMatching.`,
    );
  }
  const pass = assertion.subject.calls.length === 0;
  if (pass) assertion.requireComplete();
  return assertion.result(pass, "", (text, failure) => text.explainNothing(failure));
};

export const toHaveLoggedAsExpected: Implementation<[check?: Check, count?: number]> = (
  assertion,
  check,
  count,
) => {
  const { mocked, name } = assertion.subject;
  if (!mocked.length) {
    refuse(
      assertion.name,
      `${name} has no expected patterns. Give them with mockConsole(level, patterns).`,
    );
  }
  const asked = mocked.map((recording) => ({
    recording,
    expectation: expectationOf(assertion.name, check, count, recording.matchers.length),
  }));
  const unmet = asked.filter((one) => !one.recording.meets(assertion.name, one.expectation));

  const given = count === undefined ? (check ? [check] : []) : [check, count];
  const argument = given.map((value) => JSON.stringify(value) ?? "undefined").join(", ");
  return assertion.result(unmet.length === 0, argument, (text, failure) =>
    text.explainAsExpected(
      failure,
      (unmet.length ? unmet : asked).map((one) => [one.recording.snapshot(), one.expectation]),
    ),
  );
};
