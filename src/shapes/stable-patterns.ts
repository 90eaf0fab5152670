// Chooses few patterns for many messages, and none that hides another message.

import { regExpOf, runOf, sourceOf } from "./linear-regexp";
import type { Piece } from "./parts";
import { piecesOf } from "./pattern";

const MAX_PATTERNS = 20;
/** A word with more spellings than this in one test is a value, whatever it looks like. */
const MAX_SPELLINGS = 50;

/** Messages that differ only in the word at one place. */
interface Family {
  readonly pieces: readonly Piece[];
  place?: number;
  readonly words: Set<string>;
  pattern: RegExp;
}

const isWord = (source: string): boolean => /^\w+$/.test(source);

/** Returns whether the message with these pieces belongs to the family, which then matches it. */
function join(family: Family, pieces: readonly Piece[]): boolean {
  if (pieces.length !== family.pieces.length) return false;
  const places = pieces.flatMap((piece, at) =>
    sourceOf(piece) === sourceOf(family.pieces[at]!) ? [] : at,
  );
  const place = family.place ?? places[0]!;
  if (places.length !== 1 || places[0] !== place) return false;
  const both = [family.pieces[place]!, pieces[place]!].map(sourceOf);
  if (!both.every(isWord)) return false;
  family.place = place;
  for (const word of both) family.words.add(word);
  const samples = [...family.words];
  const words =
    samples.length > MAX_SPELLINGS ? runOf(["\\w"]) : { source: `(${samples.join("|")})`, samples };
  family.pattern = regExpOf(pieces.with(place, words));
  return true;
}

/** Source code for patterns that match the messages in the next run too, or the first of many. */
export function stablePatterns(messages: readonly string[], rootDir: string): string[] {
  const families: Family[] = [];
  for (const message of new Set(messages)) {
    if (families.some(({ pattern }) => pattern.test(message))) continue;
    const pieces = piecesOf(message, rootDir);
    if (families.some((family) => join(family, pieces))) continue;
    if (families.length === MAX_PATTERNS) break;
    families.push({ pieces, words: new Set(), pattern: regExpOf(pieces) });
  }
  return families.map(({ pattern }) => String(pattern));
}
