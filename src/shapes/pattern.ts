// Writes a message's shape as a RegExp: its text, with a wildcard for each part that a shape leaves
// out. It is anchored at both ends, so that it hides no other message.

import { replaceFrames } from "../core/call/frame-lines";
import { escapeRegExp, visible } from "../support/text";
import { MAX_READ } from "./old/format-2";
import { isRandomId, replaceFileHashes } from "./ids";
import { replaceLastFrames } from "./last-frame";
import { replacePaths } from "./paths";
import { replacePayloads } from "./payloads";
import { VALUE_KINDS } from "./values";

/** A longer pattern keeps its start and its end. */
const MAX_LENGTH = 500;
const ANYTHING = "[^]*";
/** With more of `ANYTHING`, a message that does not match could take for ever to fail. */
const MAX_OPEN = 3;

// Characters that hold a wildcard's place in the text. Those that end a word are rare spaces.
const FRAME = "\u2000";
const OTHER_FRAME = "\u2001";
const COMPONENTS = "\u2002";
const OBJECT = "\u2003";
const ARRAY = "\u2004";
const COLLECTION = "\u2005";
const FOLDER = "\ufdd0";
const SPACED_FOLDER = "\ufdd1";
const SLASH = "\ufdd2";
const FILE_HASH = "\ufdd3";
const LAST_FRAME = "\ufdd4";

const WILDCARDS: Partial<Record<string, string>> = {
  [FRAME]: String.raw`(\n +at .*)*`,
  [OTHER_FRAME]: String.raw`(\r?\n[ \t].*)*`,
  [LAST_FRAME]: String.raw`\n +at ([^(:\n]+\([^)]*\)|(async )?\S+)`,
  [COMPONENTS]: String.raw`\n +at <${ANYTHING}`,
  [OBJECT]: String.raw`\{${ANYTHING}\}`,
  [ARRAY]: String.raw`\[${ANYTHING}\]`,
  [COLLECTION]: String.raw`[<[\w]${ANYTHING}[\]}]`,
  [FOLDER]: String.raw`\S*`,
  [SPACED_FOLDER]: String.raw`\S*[\\/].*`,
  [SLASH]: String.raw`[\\/]+`,
  [FILE_HASH]: String.raw`[\w-]{8}`,
};

/** A run of frames, a run of plain white space, a word or a part of a huge one, or any one character. */
const PIECE = /[\u2000\u2001]+|[^\S\u2000-\u2005]+|\w{1,100}|[^]/gu;

function markFrame(frame: string): string {
  if (/^\n +at <[A-Z]/.test(frame)) return COMPONENTS;
  return /^\n +at .*$/.test(frame) ? FRAME : OTHER_FRAME;
}

function markPayload(payload: string): string {
  if (payload.startsWith("{")) return OBJECT;
  return payload.startsWith("[") && payload.endsWith("]") ? ARRAY : COLLECTION;
}

function markPath(portable: string, found: string, folder: string): string {
  // Such as a route: only its spelling has changed, if anything.
  if (/^(?:\/|[A-Za-z]:)/.test(portable)) return found;
  const rest = `/${portable}`.replace(/^(?:\/(?:<tmp>|~|\.\.?)(?=\/|$))+/, "");
  return folder + (rest.replaceAll("/", SLASH) || SLASH + FOLDER);
}

/** The steps of a shape, with a mark for each part that they take out. */
function marked(message: string, rootDir: string): string {
  const read = message
    .slice(0, MAX_READ)
    .replace(/[\u2000-\u2005]/g, "\t")
    .replace(/\u202f(?=[AP]M\b)/gi, " ");
  const lines = replaceFrames(read, markFrame).replace(/\r(?=[\u2000\u2001])/g, OTHER_FRAME);
  const folder = /\s/.test(rootDir) ? SPACED_FOLDER : FOLDER;
  const text = replacePayloads(replaceLastFrames(lines, LAST_FRAME), markPayload);
  const portable = replacePaths(text, rootDir, (path, found) => markPath(path, found, folder));
  return replaceFileHashes(portable, FILE_HASH);
}

/** Puts `#` for each value, as a shape does, and gives the source for each `#` in turn. */
function withValues(original: string): { text: string; sources: string[] } {
  let text = original;
  let sources: string[] = original.match(/#/g) ?? [];
  for (const { finds, source } of VALUE_KINDS) {
    const [before, earlier] = [text, sources.values()];
    sources = [];
    text = before.replace(new RegExp(`${finds.source}|#`, finds.flags), (found, at: number) => {
      const inner = Array.from(found.matchAll(/#/g), () => earlier.next().value!).values();
      const own = found === "#" ? found : source(found, before.slice(Math.max(0, at - 100), at));
      sources.push(own.replace(/#/g, () => inner.next().value!));
      return "#";
    });
  }
  return { text, sources };
}

function regExpSourceOf(piece: string): string {
  const wildcard = WILDCARDS[piece.includes(OTHER_FRAME) ? OTHER_FRAME : piece[0]!];
  if (wildcard) return wildcard;
  if (/^\s/.test(piece)) return piece === " " ? piece : "\\s+";
  // A baseline has `volatile` for such an id, but a pasted line has to work as it is.
  return isRandomId(piece) ? "\\w{5,}" : visible(escapeRegExp(piece));
}

/** How many of the pieces fit into half a pattern. */
function fitting(pieces: readonly string[], maxOpen: number): number {
  let [length, open] = [0, 0];
  const excess = pieces.findIndex((piece) => {
    length += piece.length;
    open += Number(piece.includes(ANYTHING));
    return length > MAX_LENGTH / 2 || open > maxOpen;
  });
  return excess < 0 ? pieces.length : excess;
}

function shortened(pieces: string[]): string[] {
  const open = pieces.filter((piece) => piece.includes(ANYTHING)).length;
  if (pieces.join("").length <= MAX_LENGTH && open <= MAX_OPEN) return pieces;
  const head = pieces.slice(0, fitting(pieces, 1));
  const rest = pieces.slice(head.length);
  return [...head, ANYTHING, ...rest.slice(rest.length - fitting(rest.toReversed(), 1))];
}

/** Bisects for the last count that holds. 0 always does. */
function largest(most: number, holds: (count: number) => boolean): number {
  let [low, high] = [0, most];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (holds(middle)) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** Leaves out what the message has elsewhere, as with frames inside a quoted string. */
function fitted(pieces: string[], message: string): string[] {
  const fits = (tried: readonly string[]): boolean => regExpOf(tried).test(message);
  if (fits(pieces)) return pieces;
  const ends = (first: number, last: number): string[] => [
    ...pieces.slice(0, first),
    ANYTHING,
    ...pieces.slice(pieces.length - last),
  ];
  const head = largest(pieces.length, (count) => fits(ends(count, 0)));
  const tail = largest(pieces.length - head, (count) => fits(ends(head, count)));
  return ends(head, tail);
}

/** The pattern for a message, in pieces of source: words, wildcards and single characters. */
export function piecesOf(message: string, rootDir: string): string[] {
  const { text, sources } = withValues(marked(message, rootDir));
  const values = sources.values();
  const all = (text.match(PIECE) ?? []).map((piece) =>
    piece === "#" ? values.next().value! : regExpSourceOf(piece),
  );
  return fitted(shortened(all), message);
}

export function regExpOf(pieces: readonly string[]): RegExp {
  return new RegExp(`^${pieces.join("")}$`);
}

/** Source code for a rule that matches this message in any run. */
export function ruleFor(message: string, rootDir: string): string {
  return `{ match: ${String(regExpOf(piecesOf(message, rootDir)))} }`;
}
