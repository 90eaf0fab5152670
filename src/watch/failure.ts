import { groupBy } from "../core/maps";
import type { Call } from "../core/call";
import { countOmitted } from "../core/call-log";
import { projectStack } from "../core/origin";
import { plural, visible } from "../core/text";
import { fold, listRows } from "../failure/call-list";
import { errorAt } from "../failure/error";
import { paragraphs } from "../failure/paragraphs";
import type { Account } from "./account";

export const MAX_ROWS = 20;
export const IN_CLEANUP = "in afterEach";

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

function advice(occasion: string | undefined, calls: readonly Call[]): string[] {
  const [lead, lineFor] =
    occasion === undefined
      ? ["assert it after the code that logs it", assertionFor]
      : occasion === IN_CLEANUP
        ? [
            "start the test with",
            (call: Call) => `mockConsole("${call.level}", [${patternFor(call)}]);`,
          ]
        : ["add a rule to the watch", (call: Call) => `{ match: ${patternFor(call)} },`];
  return [
    `Fix the cause or, if it is expected, ${lead}:`,
    ...new Set(calls.map((call) => `  ${lineFor(call)}`)),
  ];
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
    const listed = rows.slice(0, MAX_ROWS).map(([first]) => first!);
    return [
      [`${count}${occasion ? ` ${occasion}` : ""}:`, ...listRows(rows, omitted, MAX_ROWS)],
      listed.length ? advice(occasion, listed) : [],
    ];
  });
  const opening = preamble(guilty);
  const message = paragraphs(opening ? [opening] : [], ...sections);
  return errorAt(message, guilty[0] ? projectStack(guilty[0].occurrence.origin) : "");
}
