import type { Call } from "../core/call/call";
import { countOmitted } from "../core/call/call-log";
import { projectStack } from "../core/call/origin";
import { groupBy } from "../core/support/maps";
import { plural } from "../core/support/text";
import { fold, listRows } from "../failure/call-list";
import { errorAt } from "../failure/error";
import { paragraphs } from "../failure/paragraphs";
import type { Account } from "./account";
import { adviceFor, type Circumstances } from "./advice";
import { BODY } from "./occasions";

const MAX_ROWS = 20;

interface Framing extends Pick<Circumstances, "expects" | "outsideTests"> {
  readonly preamble: (calls: readonly Call[]) => string | undefined;
  readonly postscript: readonly string[];
}

/** The first call of each folded row that a failure lists. */
export function listed(rows: readonly Call[][]): Call[] {
  return rows.slice(0, MAX_ROWS).map(([first]) => first!);
}

/** The error for an account's unexpected calls, if it has any. */
export function failureOf(account: Account, framing: Framing): Error | undefined {
  const { guilty, occasions, unexpected } = account;
  const omittedCount = countOmitted([unexpected]);
  if (!guilty.length && !omittedCount) return undefined;

  const dated = guilty.map((call) => ({ call, ...occasions.get(call)!() }));
  const groups = [...groupBy(dated, ({ words }) => words).values()];
  const sections = (groups.length ? groups : [[]]).flatMap((group, index, { length }) => {
    const { kind, words } = group[0] ?? BODY;
    const calls = group.map(({ call }) => call);
    const omitted = index === length - 1 ? omittedCount : 0;
    const count = plural(calls.length + omitted, "unexpected console call");
    return [
      [`${count}${words ? ` ${words}` : ""}:`, ...listRows(fold(calls), omitted, MAX_ROWS)],
      adviceFor(calls, { ...framing, kind, overflowed: omittedCount > 0 }),
    ];
  });
  const opening = framing.preamble(guilty);
  const message = paragraphs(opening ? [opening] : [], ...sections, framing.postscript);
  return errorAt(message, guilty[0] ? projectStack(guilty[0].occurrence.origin) : "");
}
