// Finds the objects and arrays in a message's text, as Node's console or JSON writes them.

import { type StringEnd, stringEndsIn } from "./quotes";

const PREFIX = String.raw`(?:<ref \*\d+> )?(?:(?:Map|Set|\w*Array)\(\d+\) |\[Object: null prototype\] )?`;
// Prose has brackets too, as in `import { a }` and `[ WARN ]`, so a key or a value must follow.
const OBJECT = String.raw`\{(?:\}|"|\s+(?:[\w$]+:|['"\`[{\d]))`;
const ARRAY = String.raw`\[(?:\]|["{]|\s+(?:[-\d'"\`[{<]|true|false|null|undefined|NaN|[\w$]+(?:\(\d+\))? [{[]|\w*Error\b))`;
const OPENING = new RegExp(`(?<=^|[\\s:=])(${PREFIX})(?=${OBJECT}|${ARRAY})`, "g");

const QUOTE_OR_BRACKET = /(?<!\w)(['"`])|[{}[\]]/g;
/** Nothing, or the name of an instance's class: then the payload is the message. */
const NO_TEXT = /^\s*(?:(?:[A-Z][a-z\d]+){2,} )?$/;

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

/** Drops each object or array that comes after some text. */
export function withoutPayloads(message: string): string {
  const endOfString = stringEndsIn(message);
  let kept = "";
  let position = 0;
  let hasText = false;
  for (;;) {
    OPENING.lastIndex = position;
    const opening = OPENING.exec(message);
    const end = opening && endOf(message, opening.index + opening[1]!.length, endOfString);
    if (!end) return kept + message.slice(position);
    const before = message.slice(position, opening.index);
    const payload = message.slice(opening.index, end);
    hasText ||= !NO_TEXT.test(before);
    kept += before + (hasText ? "" : payload);
    position = end;
  }
}
