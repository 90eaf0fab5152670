import type { Call } from "../../core/call/call";
import type { Beneath } from "../../core/intercept/beneath";
import { bypass } from "../../core/intercept/forwarding";
import { implementationOf, mayBeFilter } from "./filter";
import { canSeeOutput, type Output, outputOf } from "./output";

/**
 * A wrapper from an earlier setup file lies beneath the watch, and would never get the calls that
 * it is there to drop. This gives it the call first, and holds back what it prints. Undefined where
 * there is no such wrapper, where it would drop everything, or where there is no way to see its answer.
 */
export function askEarlierWrapper(call: Call, beneath: Beneath): Output | undefined {
  const { method, target, receiver } = beneath.foreign;
  if (!method || !mayBeFilter(implementationOf(method)) || !canSeeOutput(target)) return undefined;
  const { args } = call.redacted;
  const ask = (): unknown => bypass(target, () => method.apply(receiver, args as unknown[]));
  return outputOf(target, ask, { hold: true });
}
