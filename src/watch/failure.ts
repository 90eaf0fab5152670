import type { Call } from "../core/call/call";
import { countOmitted } from "../core/call/call-log";
import { groupBy } from "../core/support/maps";
import { projectStack } from "../core/call/origin";
import type { Test } from "../core/scope/scope";
import { excerpt, plural, visible } from "../core/support/text";
import { fold, listRows } from "../failure/call-list";
import { errorAt } from "../failure/error";
import { paragraphs } from "../failure/paragraphs";
import type { Account } from "./account";

export const IN_CLEANUP = "in afterEach";

export const quoted = ({ name }: Test): string => `"${excerpt(name, 200, 1)}"`;

const MAX_ROWS = 20;
const MAX_QUOTED = 60;
const SHORTHANDS: Partial<Record<string, string>> = {
  warn: "toHaveWarnedMatching",
  error: "toHaveErroredMatching",
};

/** Source code for a pattern that matches the call. */
function patternFor({ message }: Call): string {
  const line = /\S.*/.exec(message.slice(0, 1000))?.[0].slice(0, MAX_QUOTED).trimEnd();
  return line ? visible(JSON.stringify(line)) : "/^\\s*$/";
}

function assertionFor(call: Call): string {
  const shorthand = SHORTHANDS[call.level];
  return shorthand
    ? `expect(console).${shorthand}(${patternFor(call)});`
    : `expect(console).toHaveLoggedMatching({ level: "${call.level}", message: ${patternFor(call)} });`;
}

const mockFor = (call: Call): string => `mockConsole("${call.level}", [${patternFor(call)}]);`;
const ruleFor = (call: Call): string => `{ match: ${patternFor(call)} },`;

function remedy(occasion: string | undefined): [words: string, lineFor: (call: Call) => string] {
  if (occasion === undefined) return ["assert it after the code that logs it", assertionFor];
  // A cleanup hook logs after the test's last assertion.
  if (occasion === IN_CLEANUP) return ["start the test with", mockFor];
  return ["add a rule to the watch", ruleFor];
}

function advice(occasion: string | undefined, calls: readonly Call[]): string[] {
  const [words, lineFor] = remedy(occasion);
  const lines = new Set(calls.map((call) => `  ${lineFor(call)}`));
  return calls.length ? [`Fix the cause or, if it is expected, ${words}:`, ...lines] : [];
}

/** The first call of each folded row that a failure lists. */
export function listed(rows: readonly Call[][]): Call[] {
  return rows.slice(0, MAX_ROWS).map(([first]) => first!);
}

/** The error for an account's unexpected calls, if it has any. */
export function failureOf(
  account: Account,
  preamble: (calls: readonly Call[]) => string | undefined,
): Error | undefined {
  const { guilty, occasions, unexpected } = account;
  const omittedCount = countOmitted([unexpected]);
  if (!guilty.length && !omittedCount) return undefined;

  const byOccasion = groupBy(guilty, (call) => occasions.get(call));
  if (!guilty.length) byOccasion.set(undefined, []);
  const sections = [...byOccasion].flatMap(([occasion, calls], index) => {
    const omitted = index === byOccasion.size - 1 ? omittedCount : 0;
    const rows = fold(calls);
    const count = plural(calls.length + omitted, "unexpected console call");
    return [
      [`${count}${occasion ? ` ${occasion}` : ""}:`, ...listRows(rows, omitted, MAX_ROWS)],
      advice(occasion, listed(rows)),
    ];
  });
  const opening = preamble(guilty);
  const message = paragraphs(opening ? [opening] : [], ...sections);
  return errorAt(message, guilty[0] ? projectStack(guilty[0].occurrence.origin) : "");
}
