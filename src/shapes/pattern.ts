// Writes a message as a RegExp: its text, with a wildcard for each part that a shape leaves out.
// It is anchored at both ends, so that it hides no other message.

import { withoutErrorFrames } from "../core/call/frame-lines";
import { isRandomId } from "./ids";
import { isRun, regExpOf, runOf, sourceOf } from "./linear-regexp";
import { ANYTHING, type Part, type Piece, unshown } from "./parts";
import { readerOf } from "./read";

/** A longer pattern keeps its start, its end and a few statuses from between them. */
const [HEAD, TAIL] = [300, 200];
const MAX_STATUSES = 5;

/** White space, a word or a part of a huge one, or any one character. */
const TOKEN = /\s+|[A-Za-z\d]{1,100}|[^]/gu;
const [SPACE, WORD] = [runOf(["\\s"]), runOf(["\\w"])];

function piecesOfPart(part: Part): Piece[] {
  const { text, accepts } = typeof part === "string" ? unshown(part) : part;
  if (accepts) return [isRun(accepts) ? runOf(accepts.chars, text) : accepts];
  return (text.match(TOKEN) ?? []).map((token) => {
    if (token !== " " && /^\s/.test(token)) return SPACE;
    // A baseline has `volatile` for what may be an id, but a pasted line has to work as it is.
    return isRandomId(token) ? WORD : token;
  });
}

/** How many of the pieces fit into that much source. */
function fitting(pieces: readonly Piece[], maxLength: number): number {
  let length = 0;
  const excess = pieces.findIndex((piece) => (length += sourceOf(piece).length) > maxLength);
  return excess < 0 ? pieces.length : excess;
}

function shortened(pieces: Piece[]): Piece[] {
  if (fitting(pieces, HEAD + TAIL) === pieces.length) return pieces;
  const [from, to] = [fitting(pieces, HEAD), pieces.length - fitting(pieces.toReversed(), TAIL)];
  // Every other number has become a wildcard.
  const statuses = pieces
    .slice(from, to)
    .filter((one) => typeof one === "string" && /^\d+$/.test(one));
  const kept = [...new Set(statuses)].slice(0, MAX_STATUSES).flatMap((one) => [one, ANYTHING]);
  return [...pieces.slice(0, from), ANYTHING, ...kept, ...pieces.slice(to)];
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

/** The pattern for a text, in pieces: words, wildcards and single characters. */
export function piecesOf(text: string, rootDir: string): Piece[] {
  const pieces = shortened(readerOf(rootDir)(text).flatMap(piecesOfPart));
  const fits = (tried: readonly Piece[]): boolean => regExpOf(tried).test(text);
  if (fits(pieces)) return pieces;
  // Reading respells a few texts, such as a string that holds frames. Those keep the ends that fit.
  const ends = (first: number, last: number): Piece[] =>
    pieces.toSpliced(first, pieces.length - first - last, ANYTHING);
  const head = largest(pieces.length, (count) => fits(ends(count, 0)));
  return ends(
    head,
    largest(pieces.length - head, (count) => fits(ends(head, count))),
  );
}

/** Source code for a rule that matches this message in any run. */
export function ruleFor(message: string, rootDir: string): string {
  return `{ match: ${String(regExpOf(piecesOf(withoutErrorFrames(message), rootDir)))} }`;
}
