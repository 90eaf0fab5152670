// The likely causes of a failed assertion. Each follows from something that was seen.

import type { Call } from "../core/call/call";
import { isCapturedLevel, type Level } from "../core/call/levels";
import type { Matcher } from "../core/pattern/pattern";
import { Fault } from "../core/scope/fault";
import { listRows } from "./call-list";
import { nearestMiss, type Palette } from "./nearest-miss";

/** What was known of the console when an assertion failed. */
export interface Seen {
  /** How the failure refers to what was asked. */
  readonly name: string;
  readonly levels: readonly Level[];
  readonly calls: readonly Call[];
  /** How many more calls came after the record limit. */
  readonly omitted: number;
  /** The test's calls as anything has recorded them, on any level. */
  readonly everywhere: readonly Call[];
  /** Whether it is a mock, which starts later than the modules that it tests. */
  readonly isMock: boolean;
  /** Whether a call could still come, and nobody is waiting for it. */
  readonly isOpen: boolean;
  /** A level on which someone else's function has taken its place. */
  readonly displaced?: Level;
  /** The streams that were written to meanwhile. Undefined where they do not tell. */
  readonly written?: readonly Level[];
}

function causeOf({ level, occurrence }: Call, { name, levels, calls }: Seen): string {
  if (calls.some((call) => call.occurrence === occurrence))
    return `was on another level, "${level}"`;
  if (isCapturedLevel(level) && !levels.includes(level))
    return `went to ${level}, and not to the console`;
  if (occurrence.muted) return "was taken by a spy or stub of the test's own";
  if (!levels.includes(level)) return `was on "${level}", which ${name} does not record`;
  return `came before ${name} was recording, went through a method saved before that, or another mock took it`;
}

/** Points at a call that would have matched, but for where it or its text was. */
function nearMatch(matcher: Matcher, seen: Seen): string[] | undefined {
  const fits = (call: Call): boolean =>
    matcher.failingKeys?.(call).every((key) => key === "level") ?? matcher.matches(call);
  // A predicate's error is not worth hiding the failure for.
  const astray = new Fault().attempt(() => [...seen.calls, ...seen.everywhere].find(fits));
  if (astray) return [`A matching call ${causeOf(astray, seen)}:`, ...listRows([[astray]])];
  if (!seen.calls.some((call) => matcher.matchesWithFrames?.(call))) return undefined;
  return [
    "The pattern is found only in the stack frames of a logged Error, which it is not tested on.",
    "A predicate gets them too: (message) => message.includes(…).",
  ];
}

/** How calls may have gone past the recorder, as far as something shows it. */
function signsOfBypass({ levels, displaced, written = [] }: Seen): string[] {
  if (displaced) return [`Another function has taken the mock's place on "${displaced}".`];
  return written
    .filter((stream) => !levels.includes(stream))
    .map(
      (stream) =>
        `Something wrote to process.${stream}, which is not the console. If that was the call, mock "${stream}" too.`,
    );
}

/** Why a recorder may have no calls at all. */
function whyNoCalls(seen: Seen): string[] {
  const signs = signsOfBypass(seen);
  if (signs.length) return signs;
  const { levels, isMock, isOpen, written } = seen;
  const onConsole = levels.find((level) => !isCapturedLevel(level));
  const saved = onConsole ? `const { ${onConsole} } = console` : "a bound write";
  const causes = [
    isMock &&
      `came before the mock, or through a method saved before it, as with \`${saved}\`. Make the mock first`,
    isOpen && "has yet to come. Await the work that logs it, or a mock's waitFor(pattern)",
    !written &&
      !levels.some(isCapturedLevel) &&
      `was written to process.stdout or process.stderr. Mock or capture "stdout" and "stderr"`,
  ].filter(Boolean);
  return causes.length
    ? ["A call is missed if it:", ...causes.map((cause) => `  - ${cause}.`)]
    : [];
}

/** The advice for a failure or, where there are no calls at all, how some may have been missed. */
export function adviceOrCauses(seen: Seen, advice: string): string[] {
  // A page is heard from its start, and its matchers have already waited.
  return seen.calls.length || seen.levels.includes("pageError") ? [advice] : whyNoCalls(seen);
}

/** Why no call matched, as paragraphs. A cause that is known takes the place of the advice. */
export function whyNoMatch(
  matchers: readonly Matcher[],
  seen: Seen,
  palette: Palette,
  advice: string,
): string[][] {
  const known = matchers.map((matcher) => nearMatch(matcher, seen));
  const causes = matchers.map((one, i) => known[i] ?? nearestMiss(one, seen.calls, palette));
  if (known.every(Boolean)) return causes;
  const signs = causes.flat().length ? [] : signsOfBypass(seen);
  return [...causes, signs.length ? signs : adviceOrCauses(seen, advice)];
}

/** For calls that an assertion did not expect. */
export function ruleHint(calls: readonly Call[]): string[] {
  const call = calls.find(({ occurrence }) => occurrence.excusedByRule);
  if (!call) return [];
  return [
    `A rule excuses the "${call.level}" call for the watch, but rules do not apply to matchers or mocks.`,
    `To set it aside, assert on a mock, and make a second one after it: mockConsole("${call.level}", [pattern]).`,
  ];
}
