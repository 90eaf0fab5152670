// What a test's failure says of the calls that the baseline does not allow.

import type { Call } from "../core/call/call";
import { groupBy } from "../support/maps";
import { excerpt, firstLine, plural } from "../support/text";
import { ruleFor } from "../shapes/pattern";
import type { Allowances } from "./allowances";
import { keyOf } from "./lines";
import { formerName, renameAdvice } from "./renames";
import { VARIABLE } from "./settings";
import { volatileAdvice } from "./similar";
import type { LineUse, Usage } from "./usage";

const MAX_LISTED = 10;

export const IF_COUNT_VARIES =
  "If the count differs from run to run, give the baseline counts: false";

/** A call that is not allowed, and the line that it has gone over or lacks. */
export interface Excess {
  readonly call: Call;
  readonly shape: string;
  readonly line: LineUse;
}

interface FileSoFar {
  readonly name: string;
  readonly allowances: Allowances;
  readonly usage: Usage;
  /** The earlier tests that have used a line: each one's quoted name, and how often. */
  usersOf(line: LineUse): [string, number][];
}

function oneTooMany({ line }: Excess, file: FileSoFar): string[] {
  // A count cannot tell which call is the new one. It is only the last that goes over.
  const users = file.usersOf(line);
  const more = users.length - MAX_LISTED;
  return [
    `The baseline allows this file ${plural(line.allowed, "such call")}, and it has made more.`,
    ...(users.length ? ["The new one may also be among those of earlier tests:"] : []),
    ...users.slice(0, MAX_LISTED).map(([test, count]) => `  ${count} in ${test}`),
    ...(more > 0 ? [`  … and ${plural(more, "more test")}`] : []),
  ];
}

function knownElsewhere({ call }: Excess, { name, allowances }: FileSoFar): string[] {
  const files = plural(allowances.countOthers(name, call), "other file");
  return [
    `The baseline has this message for ${files}, but not for this one. To allow it in every file, add a rule:`,
    `  ${ruleFor(call.message, allowances.place.root)},`,
  ];
}

function isNew({ call, shape }: Excess, { name, allowances, usage }: FileSoFar): string[] {
  const unseen = (allowances.baseline.get(name)?.lines ?? [])
    .filter((line) => line.level === call.level && !usage.lines.has(keyOf(line)))
    .map((line) => line.shape);
  return [
    "This is new since the baseline.",
    ...(call.occurrence.unprinted ? [`With what lay too deep to print, it is: ${shape}`] : []),
    ...volatileAdvice(shape, unseen, { message: call.message }),
  ];
}

/** Says why these calls are not allowed, and what to do if they should be. */
export function explain(all: readonly Excess[], file: FileSoFar): string[] {
  const { name, allowances } = file;
  const distinct = [...groupBy(all, ({ line }) => line).values()].map(([first]) => first!);
  const kinds = distinct.map(({ line }) => line.kind);
  const former = formerName(name, kinds, allowances);
  if (former) return renameAdvice(name, former);

  const causes = groupBy(distinct, ({ call, line }) => {
    if (line.allowed) return oneTooMany;
    return allowances.countOthers(name, call) ? knownElsewhere : isNew;
  });
  // Each cause is told once, and names its message where it is not true of them all.
  const isOfAll = distinct.length === 1 || (causes.size === 1 && causes.has(isNew));
  const told = [...causes].flatMap(([tell, [first]]) => [
    ...(isOfAll ? [] : [`Of "${excerpt(firstLine(first!.call.message), 60)}":`]),
    ...tell(first!, file),
  ]);
  return [
    ...told,
    `To accept it as it is, run the tests with ${VARIABLE}=update.`,
    ...(causes.has(oneTooMany) ? [`${IF_COUNT_VARIES}, or add a rule as above.`] : []),
  ];
}
