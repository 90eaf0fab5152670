import { compileText, type TextPattern } from "../../core/pattern/pattern";
import { isRegExp } from "../../support/kinds";
import { COLOUR_CODE, escapeRegExp, globalRegExp, withoutColours } from "../../support/text";
import { WHERE } from "../options";

export const MARK = "[REDACTED]";
/** Past this many matches in one text, the rest of it counts as one. */
const MAX_MATCHES = 100_000;
/** What a pattern for a key and its value still finds once the value is the mark. */
const KEY_OF_MARK = /^['"]?[\w$-]*['"]?(?:: ?| => )['"]$/;

export type Patterns = readonly RegExp[];
/** A part of a text, counted without its colour codes. */
export type Span = [start: number, end: number];

export function compileSecret(pattern: TextPattern): RegExp {
  compileText(`${WHERE}: redact`, pattern);
  return isRegExp(pattern) ? globalRegExp(pattern) : new RegExp(escapeRegExp(pattern), "g");
}

/** Marks are passed over, so that redacting a text again changes nothing. */
function spansIn(text: string, patterns: Patterns): Span[] {
  const spans: Span[] = [];
  let offset = 0;
  for (const part of text.includes(MARK) ? text.split(MARK) : [text]) {
    for (const pattern of patterns) {
      if (part.search(pattern) < 0) continue;
      let room = MAX_MATCHES;
      for (const { index, 0: match } of part.matchAll(pattern)) {
        const end = offset + index + match.length;
        if (!match || (text.startsWith(MARK, end) && KEY_OF_MARK.test(match))) continue;
        spans.push([offset + index, room-- ? end : offset + part.length]);
        if (room < 0) break;
      }
    }
    offset += part.length + MARK.length;
  }
  return spans;
}

/**
 * Replaces each match, and the spans in `also`. All patterns see the same text, so that one match
 * cannot hide part of another. Colour codes stay, or a colour that ended in a match would run on.
 */
export function replaceMatches(text: string, patterns: Patterns, also: Span[] = []): string {
  const plain = withoutColours(text);
  const spans = spansIn(plain, patterns).concat(also);
  if (!spans.length) return text;
  const codes = plain === text ? [] : [...text.matchAll(COLOUR_CODE)];
  let [next, shift, position, clean] = [0, 0, 0, ""];
  const codesBefore = (at: number): string => {
    let passed = "";
    for (let code; (code = codes[next]) && code.index - shift < at; next++) {
      passed += code[0];
      shift += code[0].length;
    }
    return passed;
  };
  for (const [start, end] of spans.sort(([a], [b]) => a - b)) {
    if (start >= position) {
      const from = position + shift;
      codesBefore(start + 1);
      clean += text.slice(from, start + shift) + MARK;
    }
    clean += codesBefore((position = Math.max(position, end)));
  }
  return clean + text.slice(position + shift);
}
