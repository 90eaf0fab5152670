import type { Call } from "../core/call/call";
import { countOmitted } from "../core/call/call-log";
import { projectStack } from "../core/call/origin";
import { quoted, type Test } from "../core/scope/scope";
import { getOrCreate, groupBy } from "../support/maps";
import { plural } from "../support/text";
import { fitsWhole, fold, listRows } from "../failure/call-list";
import { errorAt } from "../support/error";
import { paragraphs } from "../failure/paragraphs";
import { shaperOf } from "../shapes/shaper";
import type { Account } from "./account";
import { adviceFor, type Circumstances } from "./advice";
import type { Timing } from "./timing";

const MAX_ROWS = 20;
const MAX_NAMES = 5;

export interface Framing extends Pick<Circumstances, "runner" | "ruleAdvice" | "rootDir"> {
  readonly preamble: (calls: readonly Call[]) => string | undefined;
  readonly postscript: readonly string[];
}

export interface Failure {
  readonly error: Error;
  /** One call for each message that the error shows. */
  readonly listed: readonly Call[];
  /** The same for those that it has no room for, to print beside it. */
  readonly unlisted: { readonly title: string; readonly calls: readonly Call[] };
}

function lateWords(tests: readonly Test[]): string {
  const all = [...new Set(tests.map(quoted))];
  const more = all.length - MAX_NAMES;
  const names = more > 1 ? [...all.slice(0, MAX_NAMES), `${more} more`] : all;
  const list = [names.slice(0, -1).join(", "), names.at(-1)].filter(Boolean).join(" and ");
  return `made late, after the test${all.length > 1 ? "s" : ""} ${list} had ended`;
}

/** The calls under the words that say when they came. A late message stands once, with all its tests. */
function byWords(calls: readonly Call[], timingOf: (call: Call) => Timing): Map<string, Call[]> {
  const late = new Map<Call, string>();
  for (const row of fold(calls.filter((call) => timingOf(call).after))) {
    const words = lateWords(row.map((call) => timingOf(call).after!));
    for (const call of row) late.set(call, words);
  }
  return groupBy(calls, (call) => late.get(call) ?? timingOf(call).words ?? "");
}

/** Of the messages that have one shape, only the first few are shown at all. */
function unlistedOf(
  listed: readonly Call[],
  others: readonly Call[],
  rootDir: string,
): Failure["unlisted"] {
  const title = "Unexpected calls that the failure has no room for";
  if (!others.length) return { title, calls: [] };
  const shapeOf = shaperOf(rootDir);
  const byShape = groupBy([...listed, ...others], ({ message }) => shapeOf(message));
  const shown = new Set([...byShape.values()].flatMap((same) => same.slice(0, MAX_ROWS)));
  const calls = others.filter((call) => shown.has(call));
  const left = others.length - calls.length;
  return {
    title: left ? `${title} (and ${plural(left, "more message")} like those shown)` : title,
    calls,
  };
}

/** The failure for an account's unexpected calls, if it has any. */
export function failureOf(account: Account, framing: Framing): Failure | undefined {
  const { guilty, timings, unexpected } = account;
  const omittedCount = countOmitted([unexpected]);
  if (!guilty.length && !omittedCount) return undefined;

  const blocks = guilty.length ? [...byWords(guilty, (call) => timings.get(call)!)] : [["", []]];
  const shown = new Map<string, Call>();
  const isNew = (call: Call): boolean => getOrCreate(shown, call.message, () => call) === call;
  const sections = (blocks as [string, Call[]][]).flatMap(([words, calls], index) => {
    const { kind = "body", testPath } = (calls[0] && timings.get(calls[0])) ?? {};
    const inOneFile = calls.every((call) => timings.get(call)!.testPath === testPath);
    const omitted = index === blocks.length - 1 ? omittedCount : 0;
    const count = plural(calls.length + omitted, "unexpected console call");
    const whole = (call: Call): boolean => fitsWhole(call.message) && isNew(call);
    const rows = listRows(fold(calls), omitted, { maxRows: MAX_ROWS, whole });
    const circumstances = { kind, testPath: inOneFile ? testPath : undefined };
    return [
      [`${count}${words && ` ${words}`}:`, ...rows],
      adviceFor(calls, { ...framing, ...circumstances, overflowed: omittedCount > 0 }),
    ];
  });
  const opening = framing.preamble(guilty);
  const message = paragraphs(opening ? [opening] : [], ...sections, framing.postscript);
  const listed = [...shown.values()];
  return {
    listed,
    error: errorAt(message, guilty[0] ? projectStack(guilty[0].occurrence.origin) : ""),
    unlisted: unlistedOf(
      listed,
      guilty.filter((call) => !listed.includes(call) && isNew(call)),
      framing.rootDir,
    ),
  };
}
