import { plural } from "../support/text";
import { listCalls } from "../failure/call-list";
import { missedCalls } from "../failure/missed-calls";
import { nearestMiss, type Palette } from "../failure/nearest-miss";
import { paragraphs } from "../failure/paragraphs";
import { describePattern } from "../failure/pattern-text";
import { type Check, type Expectation, wrongCounts } from "./expectation";
import type { Ledger } from "./ledger";

const MAX_PATTERNS = 10;
const MAX_DIFFS = 3;

export function describeCounts({ counts }: Ledger): string {
  return Object.entries(counts)
    .map(([name, count]) => `${name} ${count}`)
    .join(", ");
}

function whyEmpty({ levels, restored }: Ledger): string[] {
  return [
    `Nothing was logged on ${levels.join(", ")}.`,
    ...missedCalls({ levels, isMock: true, isOpen: !restored }),
  ];
}

function advise(ledger: Ledger, wrong: readonly Check[], missing: boolean): string {
  const { matches, handled } = ledger.counts;
  if (missing) return "Correct the pattern, or remove it if the call is no longer expected.";
  if (wrong.includes("unhandled")) return "Fix what causes the call, or add a pattern for it.";
  return matches > handled
    ? `Each pattern that matches a call counts as a match. To count calls, check "handled".`
    : "If this number is right, pass it as the count. For repeats, see the ignoreRepeats option.";
}

/** A mock without patterns has only a number of calls to be wrong about. */
function explainNumber(ledger: Ledger, wanted: number, wrong: readonly Check[]): string {
  const {
    counts: { errors },
    log,
  } = ledger;
  const calls = wanted === 1 ? "one call" : plural(wanted, "call");
  return paragraphs(
    [
      `This mock has no patterns, and expected ${calls}, but got ${errors || "none"}.`,
      ...listCalls("call", log.calls, errors - log.calls.length),
    ],
    errors ? [advise(ledger, wrong, false)] : whyEmpty(ledger),
  );
}

/** Says why a mock does not meet an expectation. */
export function explain(ledger: Ledger, expectation: Expectation, palette: Palette): string {
  const { counts, log, settings } = ledger;
  const unhandledCalls = ledger.unhandledLog.calls;
  const wrong = wrongCounts(expectation, counts);
  if (settings.swallowsAll && !wrong.includes("unhandled")) {
    return explainNumber(ledger, expectation.wanted[wrong[0]!]!, wrong);
  }
  const missing = expectation.everyPattern ? ledger.unmatched : [];
  // A missing pattern or an unexpected call explains a wrong count better than the number does.
  const numbers = wrong.filter((check) =>
    check === "unhandled" ? expectation.wanted.unhandled !== 0 : !missing.length,
  );
  const unhandled = new Set(unhandledCalls);
  const handledCalls = log.calls.filter((call) => !unhandled.has(call));

  const lines = numbers.map(
    (check) => `Expected ${check} to be ${expectation.wanted[check]}, but it is ${counts[check]}.`,
  );
  if (missing.length) {
    lines.push(`${plural(missing.length, "pattern")} never matched:`);
    for (const { pattern } of missing.slice(0, MAX_PATTERNS)) {
      lines.push(`  ${palette.expected(describePattern(pattern))}`);
    }
    if (missing.length > MAX_PATTERNS) lines.push(`  … and ${missing.length - MAX_PATTERNS} more`);
  }
  lines.push(
    ...listCalls("unexpected call", unhandledCalls, counts.unhandled - unhandledCalls.length),
  );
  if (numbers.length) {
    lines.push(...listCalls("handled call", handledCalls, counts.handled - handledCalls.length));
  }
  return paragraphs(
    lines,
    ...missing.slice(0, MAX_DIFFS).map((matcher) => nearestMiss(matcher, log.calls, palette)),
    missing.length && !counts.errors
      ? whyEmpty(ledger)
      : [advise(ledger, wrong, missing.length > 0)],
  );
}
