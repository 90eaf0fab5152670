import { compileText, type TextPattern } from "../../core/pattern/pattern";
import { isRegExp } from "../../support/kinds";
import { escapeRegExp, globalRegExp } from "../../support/text";
import { WHERE } from "../options";

export const MARK = "[REDACTED]";
/** Past this many matches in one text, the rest of it counts as one. docs/route.md states it. */
const MAX_MATCHES = 100_000;
// eslint-disable-next-line no-control-regex -- a colour code starts with one
export const COLOUR = /\x1b\[[\d;:]*m/g;

/** A part of a text, and what replaces it if that is not the bare mark. */
export type Span = [start: number, end: number, mark?: string];
/**
 * Finds the matches of `redact` in a text that is taken as it stands, in order. Those that overlap are
 * made one, unless they are wanted `apart`.
 */
export type Search = (text: string, apart?: boolean) => Span[];

/** In order, and with those that overlap made one. */
export function merged(spans: Span[]): Span[] {
  if (spans.length < 2) return spans;
  let last: Span | undefined;
  return spans
    .sort(([a], [b]) => a - b)
    .filter((span) => {
      if (!last || span[0] >= last[1]) return (last = span);
      last[1] = Math.max(last[1], span[1]);
      return false;
    });
}

export function searchFor(given: readonly TextPattern[]): Search {
  const patterns = given.map((pattern) => {
    compileText(`${WHERE}: redact`, pattern);
    return isRegExp(pattern) ? globalRegExp(pattern) : new RegExp(escapeRegExp(pattern), "g");
  });
  // Marks are passed over, so that redacting a text again changes nothing. All patterns see the
  // same text, so that one match cannot hide part of another.
  return (text, apart) => {
    const spans: Span[] = [];
    let offset = 0;
    for (const part of text.includes(MARK) ? text.split(MARK) : [text]) {
      for (const pattern of patterns) {
        if (part.search(pattern) < 0) continue;
        let room = MAX_MATCHES;
        for (const { index, 0: match } of part.matchAll(pattern)) {
          if (!match) continue;
          spans.push([offset + index, offset + (room-- ? index + match.length : part.length)]);
          if (room < 0) break;
        }
      }
      offset += part.length + MARK.length;
    }
    return apart ? spans.sort(([a], [b]) => a - b) : merged(spans);
  };
}

type Decode = (code: string) => string;

/** Goes piece by piece, since `replace` holds all its matches at once, and there may be millions. */
export function decoded(text: string, codes: RegExp, decode: Decode): string {
  if (text.search(codes) < 0) return text;
  const done: string[] = [];
  let pieces: string[] = [];
  let position = 0;
  for (const { 0: code, index } of text.matchAll(codes)) {
    pieces.push(text.slice(position, index), decode(code));
    position = index + code.length;
    if (pieces.length < 10_000) continue;
    done.push(pieces.join(""));
    pieces = [];
  }
  return [...done, ...pieces, text.slice(position)].join("");
}

/** Moves spans that were found in the decoded text to their places in the text as it is written. */
export function asWritten(spans: Span[], text: string, codes: RegExp, decode: Decode): Span[] {
  if (!spans.length || text.search(codes) < 0) return spans;
  const found = text.matchAll(codes);
  let code = found.next().value;
  let shift = 0;
  const place = (offset: number): number => {
    for (; code && code.index - shift < offset; code = found.next().value)
      shift += code[0].length - decode(code[0]).length;
    return offset + shift;
  };
  return spans.map(([start, end, mark]) => [place(start), place(end), mark]);
}

/** Colour codes in a match stay, or a colour that ended there would run on. */
export function replaceSpans(text: string, spans: readonly Span[]): string {
  if (!spans.length) return text;
  let position = 0;
  const pieces = spans.map(([start, end, mark = MARK]) => {
    const before = text.slice(position, start);
    const match = text.slice(start, (position = end));
    if (!match.includes("\x1b")) return before + mark;
    const codes = match.match(COLOUR)?.join("") ?? "";
    let lead = 0;
    while (lead < codes.length && codes[lead] === match[lead]) lead++;
    return before + codes.slice(0, lead) + mark + codes.slice(lead);
  });
  return pieces.join("") + text.slice(position);
}
