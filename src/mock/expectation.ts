import { checkValue, COUNT, oneOf, refuse } from "../support/misuse";

const CHECKS = ["matches", "handled", "unhandled", "errors"] as const;

/** Which of a mock's counts to check. */
export type Check = (typeof CHECKS)[number];

/** How a mock's calls compare with its patterns. */
export interface Counts {
  /** Pairs of a call and a pattern that matches it. */
  readonly matches: number;
  /** Calls that at least one pattern matched. */
  readonly handled: number;
  /** Calls that no pattern matched. */
  readonly unhandled: number;
  /** Handled and unhandled calls together, on any mocked level. */
  readonly errors: number;
}

export interface Expectation {
  /** What each checked count must be. */
  readonly wanted: Partial<Counts>;
  readonly everyPattern: boolean;
}

/** Spells out `expected(check, count)` for a mock with so many patterns. */
export function expectationOf(
  where: string,
  check: Check | undefined,
  count: number | undefined,
  patterns: number,
): Expectation {
  if (typeof check === "number") {
    refuse(where, `${check as number} is not a check. The count comes second: (undefined, count).`);
  }
  if (check !== undefined) oneOf(where, check, CHECKS, "a check");
  checkValue(where, "count", count, COUNT);

  if (count !== undefined) {
    const all = { matches: count, handled: count, unhandled: 0, errors: count };
    return { wanted: check ? { [check]: count } : all, everyPattern: false };
  }
  const wanted = {
    matches: { matches: patterns },
    handled: { handled: patterns },
    unhandled: { unhandled: 0 },
    errors: { handled: patterns, unhandled: 0 },
    all: { matches: patterns, handled: patterns, unhandled: 0 },
  }[check ?? "all"];
  return { wanted, everyPattern: check !== "unhandled" };
}

export function wrongCounts({ wanted }: Expectation, counts: Counts): Check[] {
  return CHECKS.filter((check) => (wanted[check] ?? counts[check]) !== counts[check]);
}
