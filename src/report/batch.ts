import { Call, occur } from "../core/call/call";
import { withoutFrames } from "../core/call/frame-lines";
import { isObject } from "../support/kinds";
import { countPlaceholders, PLACEHOLDER } from "../support/placeholders";
import { excerpt, firstLine, withoutColours } from "../support/text";
import type { Level } from "../core/call/levels";
import { Origin } from "../core/call/origin";

/** Identical calls from one place in one test file, as plain data that can leave its process. */
export interface Counted {
  readonly level: Level;
  readonly message: string;
  readonly formerText?: string;
  readonly unprinted?: string;
  readonly atImport: boolean;
  /** The format string, where it has words of its own, and what was filled into it. */
  readonly template?: { format: string; variant: string };
  readonly groups: readonly string[];
  readonly test: string | undefined;
  readonly stack: string;
  /** The frame of the component that the call was made for. */
  readonly owner?: string;
  /** The heading from the watch's rule; null where that rule has none, absent without a rule. */
  readonly heading?: string | null;
  /** Set for the calls of an attempt that was retried, which are shown but count against no limit. */
  readonly retried?: boolean;
  count: number;
  /** How many of them the watch kept from the console. */
  withheld: number;
  /** Set where this stands for all calls of its level that there was no room for, and what they lost. */
  leftOut?: "counts" | "lines";
}

/** The same, with a call that patterns can be tested against. */
export interface Batch extends Omit<
  Counted,
  "level" | "message" | "formerText" | "unprinted" | "groups" | "stack" | "owner"
> {
  readonly call: Call;
}

/** The first line that is not a frame. Lines are read whole, as half of a frame is not known for one. */
function wordsOf(text: string): string {
  const end = text.indexOf("\n", 1000);
  return firstLine(withoutFrames(`\n${text.slice(0, end < 0 ? 5000 : Math.min(end, 5000))}`));
}

export function templateOf(call: Call): Counted["template"] {
  const [format, ...values] = call.redacted.args;
  const filled = countPlaceholders(format);
  // "%s" and "Warning: %s" say nothing of the kind of message.
  if (!filled || !/\w\w\W+\w\w/.test((format as string).replace(PLACEHOLDER, " ")))
    return undefined;
  const words = values
    .slice(0, filled)
    .map((value) => (isObject(value) ? "" : wordsOf(String(value))));
  const variant = excerpt(withoutColours(words.filter(Boolean).join(" ")), 60);
  return { format: (format as string).slice(0, 1000), variant };
}

export function batchOf(counted: Counted): Batch {
  const { level, message, groups, template, test, heading, atImport, retried, count, withheld } =
    counted;
  const { stack, owner, formerText, unprinted } = counted;
  const call = new Call(
    level,
    [],
    { ...occur(new Origin(stack, owner)), groups, formerText, unprinted },
    message,
  );
  return { call, template, test, heading, atImport, retried, count, withheld };
}
