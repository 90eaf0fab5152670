import { refuse } from "../support/misuse";
import { type Check, expectationOf } from "../mock/expectation";
import { describeCounts, explain } from "../mock/report";
import { Inquiry, type MatcherResult } from "./inquiry";

export function toHaveLoggedAsExpected(
  this: unknown,
  received: unknown,
  check?: Check,
  count?: number,
): MatcherResult {
  const inquiry = new Inquiry(this, "toHaveLoggedAsExpected", received);
  const { ledgers, name } = inquiry.subject;
  if (!ledgers.length) {
    refuse(
      inquiry.name,
      `${name} has no expected patterns. Give them with mockConsole(level, patterns).`,
    );
  }
  const unmet = ledgers
    .map((ledger) => ({
      ledger,
      expectation: expectationOf(inquiry.name, check, count, ledger.matchers.length),
    }))
    .filter(({ ledger, expectation }) => !ledger.meets(inquiry.name, expectation));

  const given = count === undefined ? (check ? [check] : []) : [check, count];
  const argument = given.map((value) => JSON.stringify(value) ?? "undefined").join(", ");
  return inquiry.result(unmet.length === 0, argument, () => {
    if (unmet.length) {
      return unmet.map(({ ledger, expectation }) => [
        explain(ledger, expectation, inquiry.palette),
      ]);
    }
    const counts = ledgers.map((ledger) => `The check holds: ${describeCounts(ledger)}.`);
    return [[...counts, ...inquiry.listAll()]];
  });
}
