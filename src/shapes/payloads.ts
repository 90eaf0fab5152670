// Finds the data that a message carries, and the facts in it that say which problem it is.

import { type StringEnd, stringEndsIn } from "../core/call/quotes";
import { matchAt } from "./parts";

export interface Payload {
  readonly start: number;
  readonly end: number;
}

const PREFIX = String.raw`(?:<ref \*\d+> )?(?:(?:Map|Set|\w*Array)\(\d+\) |\[Object: null prototype\] )?`;
// Prose has brackets too, as in `import { a }` and `[ WARN ]`, so a key or a value must follow.
const OBJECT = String.raw`\{(?:\}|"|\s+(?:[\w$]+:|['"\x60[{\d]|Symbol\())`;
const ARRAY = String.raw`\[(?:\]|["{]|\s+(?:[-\d'"\x60[{<]|true|false|null|undefined|NaN|[\w$]+(?:\(\d+\))? [{[]|\w*Error\b))`;
const OPENING = new RegExp(`(?<=^|[\\s:=])(${PREFIX})(?=${OBJECT}|${ARRAY})`, "g");
const QUOTE_OR_BRACKET = /(?<![\w\\])(['"`])|[{}[\]]/g;

function endOf(text: string, start: number, endOfString: StringEnd): number | undefined {
  let depth = 0;
  QUOTE_OR_BRACKET.lastIndex = start;
  for (let found; (found = QUOTE_OR_BRACKET.exec(text));) {
    if (found[1]) QUOTE_OR_BRACKET.lastIndex = endOfString(found.index) ?? found.index + 1;
    else depth += "{[".includes(found[0]) ? 1 : -1;
    if (depth === 0) return QUOTE_OR_BRACKET.lastIndex;
  }
  return undefined;
}

/** The objects and arrays in a message, as Node's console or JSON writes them. */
export function payloadsIn(text: string): Payload[] {
  const endOfString = stringEndsIn(text);
  const payloads: Payload[] = [];
  for (;;) {
    OPENING.lastIndex = payloads.at(-1)?.end ?? 0;
    const opening = OPENING.exec(text);
    const end = opening && endOf(text, opening.index + opening[1]!.length, endOfString);
    if (!end) return payloads;
    payloads.push({ start: opening.index, end });
  }
}

/** These name the field at fault. A `path` that is a string is only a place. */
const FIELD = String.raw`path(?="?: ?\[)|(?:field|param|property)(?=\\?"?: ?\\?['"])`;
const KEY = String.raw`(?:(?:[Ee]rr(?:or)?|\w{0,20}[Ss]tatus|exit)_?)?(?:[Cc]ode|[Mm]essage|[Mm]sg)|[Ee]rr(?:ors?)?|[Rr]eason|\w{0,20}[Ss]tatus|\[?cause\]?|${FIELD}`;
const ERROR = String.raw`(?:[A-Z]\w{0,60})?(?:Error|Exception)(?: \[\w{1,60}\])?`;
const SCALAR = String.raw`(?<list>\[\s{0,80})?(?=\\?['"\x60]|-?\d)`;
/** An object or a list, after the name of its class. A word after `Error: ` is a message. */
const NESTED = String.raw`(?<nested>\[Object: null prototype\] |(?<!Error: )[\w$]{1,60}(?:\(\d{1,9}\))? |)(?=\{|\[(?![\w$]))`;
const LEAD = new RegExp(
  String.raw`(?<key>(?<quote>\\?")?(?<![\w$-])(?:${KEY})\k<quote>: ?(?:${SCALAR}|${NESTED}))|(?<error>\b${ERROR}: )|(?<![\w\\])['"\x60]`,
  "g",
);
const FACT_KEY = new RegExp(`^(?:${KEY}): `);

/** Whether a list or an object under this key may be a fact. */
export const isFactKey = (key: string): boolean => FACT_KEY.test(`${key}: [`);

/** A string that is an Error's name or its stack. */
const HOLDS_ERROR = new RegExp(`.${ERROR}(?:: |['"])`, "y");
const HOLDS_JSON = /.\[?\{\\?"/y;
/** A number, or a string of JSON that is itself within a string. */
const PLAIN_VALUE = /-?\d[\d.]*|\\".*?(?<!\\\\)\\"/y;
/** Node prints a long string as a sum of its lines. */
const NEXT_LINE = / \+\s{1,80}(?=['"`])/y;
const NEXT_ITEM = /,\s{0,80}(?=\\?['"`]|-?\d)/y;
const LIST_END = /\s*\]/y;
/** What follows an Error's message: its own fields, the next field, or the end of what holds it. */
const AFTER_ERROR = /,\s{1,80}\S{1,80}: | \{\s|\s[}\]](?=[,\s]|$)|$/g;

/** The Errors in a payload, at any depth, and its fields such as `code` and `message`. */
export function factsIn(payload: string): string[] {
  const endOfString = stringEndsIn(payload);
  const at = (sticky: RegExp, index: number): string | undefined => matchAt(sticky, payload, index);
  const endOfValue = (start: number, isList: boolean): number => {
    for (let position = start; ;) {
      const plain = at(PLAIN_VALUE, position);
      const end = plain ? position + plain.length : (endOfString(position) ?? position + 1);
      const joint = at(NEXT_LINE, end) ?? (isList ? at(NEXT_ITEM, end) : undefined);
      if (!joint) return end + (isList ? (at(LIST_END, end)?.length ?? 0) : 0);
      position = end + joint.length;
    }
  };

  const facts: string[] = [];
  /** As in `errors: { email: ['taken'] }`. It is a fact unless it holds one, which says it better. */
  let container: Payload | undefined;
  const closeBefore = (limit: number): void => {
    if (!container) return;
    const text = payload.slice(container.start, limit);
    const end = endOf(text, container.end - container.start, stringEndsIn(text));
    if (end) facts.push(text.slice(0, end));
    container = undefined;
  };

  LEAD.lastIndex = 0;
  for (let found; (found = LEAD.exec(payload));) {
    const { key, list, error, nested } = found.groups!;
    if (error) {
      AFTER_ERROR.lastIndex = LEAD.lastIndex - 1;
      LEAD.lastIndex = AFTER_ERROR.exec(payload)!.index;
    } else if (key) {
      if (nested === undefined) LEAD.lastIndex = endOfValue(LEAD.lastIndex, list !== undefined);
    } else if (!at(HOLDS_JSON, found.index)) LEAD.lastIndex = endOfValue(found.index, false);
    if (!(key || error || at(HOLDS_ERROR, found.index))) continue;
    closeBefore(found.index);
    if (nested === undefined) facts.push(payload.slice(found.index, LEAD.lastIndex).trimEnd());
    else container = { start: found.index, end: LEAD.lastIndex };
  }
  closeBefore(payload.length);
  return facts;
}

/** Markup that is drawn below a message, with `>`, `+` or `-` before the lines that it is about. */
export const TREE = /\n\r?\n[ >+-] {1,200}(?:<[A-Za-z]|\.\.\.\r?\n).*(?:\r?\n[ >+-] .*)*/g;

/** The tags and attributes that a tree shows as added or missing. The rest is where it happened. */
export const factsInTree = (tree: string): string[] =>
  tree.match(/(?<=\n[+-] {1,200})(?:<\w+|[a-z][\w-]*=)/gi) ?? [];
