import { plural } from "../core/support/text";
import { listCalls } from "../failure/call-list";
import { nearestMiss, type Palette } from "../failure/nearest-miss";
import { otherRoads } from "../failure/other-roads";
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

function advise(ledger: Ledger, wrong: readonly Check[], missing: boolean): string {
  const { matches, handled, unhandled } = ledger.counts;
  if (missing) {
    return unhandled || handled
      ? "Correct the pattern, or remove it if the call is no longer expected."
      : `Nothing was logged on ${ledger.levels.join(", ")}. Make the mock before the code runs.`;
  }
  if (wrong.includes("unhandled")) return "Fix what causes the call, or add a pattern for it.";
  return matches > handled
    ? `Each pattern that matches a call counts as a match. To count calls, check "handled".`
    : "If this number is right, pass it as the count. For repeats, see the ignoreRepeats option.";
}

/** Says why a mock does not meet an expectation. */
export function explain(ledger: Ledger, expectation: Expectation, palette: Palette): string {
  const { counts, log, unhandledCalls } = ledger;
  const missing = expectation.everyPattern ? ledger.unmatched : [];
  const wrong = wrongCounts(expectation, counts);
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
    [
      advise(ledger, wrong, missing.length > 0),
      ...(counts.errors || !missing.length ? [] : otherRoads(ledger.levels)),
    ],
  );
}
