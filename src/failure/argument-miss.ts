import type { Call } from "../core/call/call";
import type { Matcher } from "../core/pattern/pattern";
import { excerpt, withoutColours } from "../support/text";
import { nearestCall } from "./call-list";

const MAX_CANDIDATES = 20;

const changesIn = (diff: string): number => diff.match(/^[+-]/gm)?.length ?? 0;

/** Shows how the arguments differ, for the nearest call that fails on nothing else. */
export function argumentMiss({ diffArgs, failingKeys }: Matcher, calls: readonly Call[]): string[] {
  if (!diffArgs) return [];
  const [best] = calls
    .filter((call) => failingKeys!(call).join() === "args")
    .slice(0, MAX_CANDIDATES)
    .map((call) => ({ call, diff: withoutColours(diffArgs(call)) }))
    .sort((a, b) => changesIn(a.diff) - changesIn(b.diff));
  if (!best) return [];
  const lines = excerpt(best.diff, 4000, 40).split("\n");
  return [
    `${nearestCall(best.call)} has other arguments:`,
    ...lines.map((line) => `  ${line}`.trimEnd()),
  ];
}
