// Explains an assertion that found no call, from what we have seen elsewhere or see later.

import type { Call } from "../core/call/call";
import { isCapturedLevel } from "../core/call/levels";
import { projectStack } from "../core/call/origin";
import type { Matcher } from "../core/pattern/pattern";
import { currentTest } from "../core/scope/scope";
import { Fault } from "../core/scope/fault";
import { listRows } from "../failure/call-list";
import { errorAt } from "../support/error";
import { describePattern } from "../failure/pattern-text";
import { fromConsole, type Subject } from "./subject";

function causeOf({ level, occurrence }: Call, { name, levels }: Subject): string {
  if (isCapturedLevel(level) && !levels.includes(level))
    return `went to ${level}, and not to the console`;
  if (occurrence.muted) return "was taken by a spy or stub of the test's own";
  if (!levels.includes(level)) return `was on "${level}", which ${name} does not record`;
  return `came before ${name} was recording, went through a method saved before that, or another mock took it`;
}

/** For a subject that has no calls at all: where a matching one went, if we saw it. */
export function whereabouts(matcher: Matcher, subject: Subject): string[] | undefined {
  const fits = (call: Call): boolean =>
    matcher.failingKeys?.(call).every((key) => key === "level") ?? matcher.matches(call);
  const call = new Fault().attempt(() => fromConsole().calls.find(fits));
  return call && [`A matching call ${causeOf(call, subject)}:`, ...listRows([[call]])];
}

/** If the test fails, and the call has come by then, says so beside the failure. */
export function watchForLateCall(matcher: Matcher, find: () => Call | undefined): void {
  const pattern = describePattern(matcher.pattern);
  currentTest()?.failureNotes.set(pattern, () => {
    const call = new Fault().attempt(find);
    if (!call) return undefined;
    const lines = [
      `A call that matches ${pattern} came later than the assertion on it:`,
      ...listRows([[call]]),
      "",
      "Await the work that logs it, or a mock's waitFor(pattern), before you assert.",
    ];
    return errorAt(lines.join("\n"), projectStack(call.occurrence.origin));
  });
}

/** An assertion that is polled fails before it passes. */
export function stopWatchingForLateCall({ pattern }: Matcher): void {
  const failureNotes = currentTest()?.failureNotes;
  if (failureNotes?.size) failureNotes.delete(describePattern(pattern));
}
