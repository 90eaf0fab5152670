// Finds the objects and arrays in a message's text, as Node's console or JSON writes them.

const PREFIX = String.raw`(?:<ref \*\d+> )?(?:(?:Map|Set|\w*Array)\(\d+\) |\[Object: null prototype\] )?`;
// Prose has brackets too, as in `import { a }` and `[ WARN ]`, so a key or a value must follow.
const OBJECT = String.raw`\{(?:\}|"|\s+(?:[\w$]+:|['"\`[{\d]))`;
const ARRAY = String.raw`\[(?:\]|["{]|\s+(?:[-\d'"\`[{<]|true|false|null|undefined|NaN|[\w$]+(?:\(\d+\))? [{[]|\w*Error\b))`;
const OPENING = new RegExp(`(?<=^|[\\s:=])(${PREFIX})(?=${OBJECT}|${ARRAY})`, "g");

const STRING_OR_BRACKET = /(?<![\w])(['"`])(?:\\.|(?!\1)[^\\\n])*\1|[{}[\]]/g;
/** Nothing, or the name of an instance's class: then the payload is the message. */
const NO_TEXT = /^\s*(?:(?:[A-Z][a-z\d]+){2,} )?$/;

function endOf(text: string, start: number): number | undefined {
  let depth = 0;
  STRING_OR_BRACKET.lastIndex = start;
  for (let found; (found = STRING_OR_BRACKET.exec(text));) {
    if (found[1]) continue;
    depth += "{[".includes(found[0]) ? 1 : -1;
    if (depth === 0) return STRING_OR_BRACKET.lastIndex;
  }
  return undefined;
}

/** Drops each object or array that comes after some text. */
export function withoutPayloads(message: string): string {
  let kept = "";
  let position = 0;
  let hasText = false;
  for (;;) {
    OPENING.lastIndex = position;
    const opening = OPENING.exec(message);
    const end = opening && endOf(message, opening.index + opening[1]!.length);
    if (!end) return kept + message.slice(position);
    const before = message.slice(position, opening.index);
    hasText ||= !NO_TEXT.test(before);
    kept += hasText ? before : message.slice(position, end);
    position = end;
  }
}
