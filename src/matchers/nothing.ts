import { refuse, show } from "../support/misuse";
import { Inquiry, type MatcherResult } from "./inquiry";

export function toHaveLoggedNothing(
  this: unknown,
  received: unknown,
  ...extra: never[]
): MatcherResult {
  const inquiry = new Inquiry(this, "toHaveLoggedNothing", received);
  if (extra.length) {
    refuse(
      inquiry.name,
      `it takes no argument, but got ${show(extra[0])}. Use .not.toHaveLoggedMatching.`,
    );
  }
  const pass = inquiry.subject.calls.length === 0;
  if (pass) inquiry.requireComplete();

  return inquiry.result(pass, "", () => [
    [pass ? "Expected at least one call." : "Expected no calls.", ...inquiry.listAll()],
    inquiry.adviceOrCauses(
      pass
        ? "Check that the code under test still logs."
        : "Fix what causes them, or list them with toHaveLoggedExactly.",
    ),
  ]);
}
