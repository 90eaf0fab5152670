import { compileText, type TextPattern } from "../../core/pattern/pattern";
import { isRegExp } from "../../core/support/kinds";
import { escapeRegExp, globalRegExp, withoutColours } from "../../core/support/text";
import { WHERE } from "../options";

export const MARK = "[REDACTED]";
/** Stands for what lies past a limit. It has no number in it, which a pattern might match. */
export const CUT = "[CUT]";

export const LONGEST_TEXT = 1_000_000;
/** How far past a cut the search goes, so that the start of a secret is not left before it. */
const OVERLAP = 10_000;

export type Span = [start: number, end: number];

function compileSecret(pattern: TextPattern): RegExp {
  compileText(`${WHERE}: redact`, pattern);
  return isRegExp(pattern) ? globalRegExp(pattern) : new RegExp(escapeRegExp(pattern), "g");
}

/** Finds and replaces the matches of `redact` in text. */
export class Search {
  private readonly patterns: readonly RegExp[];

  constructor(patterns: readonly TextPattern[]) {
    this.patterns = patterns.map(compileSecret);
  }

  /** All patterns see the original text, so that one match cannot hide part of another. */
  spans(text: string): Span[] {
    const spans: Span[] = [];
    for (const pattern of this.patterns) {
      if (text.search(pattern) < 0) continue;
      for (const { index, 0: match } of text.matchAll(pattern)) {
        if (match) spans.push([index, index + match.length]);
      }
    }
    return spans.sort(([a], [b]) => a - b);
  }

  /** The text with each match replaced, and cut at `limit`. Redacting it again changes nothing. */
  redact(text: string, limit = LONGEST_TEXT): string {
    const cut = text.length > limit && !(text.length <= limit + CUT.length && text.endsWith(CUT));
    const read = cut ? text.slice(0, limit + OVERLAP) : text;
    const end = cut ? limit : Infinity;
    const plain = withoutColours(read);
    // A colour code may stand in the middle of a secret.
    const hidesMatch = plain !== read && this.spans(plain).length > 0;
    const result = hidesMatch
      ? this.replace(plain, end - (read.length - plain.length))
      : this.replace(read, end);
    return cut ? result + CUT : result;
  }

  private replace(text: string, end: number): string {
    let offset = 0;
    const parts = text.split(MARK).flatMap((part) => {
      const room = end - offset;
      offset += part.length + MARK.length;
      return room < 0 ? [] : this.replaceInPart(part, room);
    });
    return parts.join(MARK);
  }

  private replaceInPart(text: string, limit: number): string {
    const pieces: string[] = [];
    let position = 0;
    for (const [start, end] of this.spans(text)) {
      if (start >= limit) break;
      if (start >= position) pieces.push(text.slice(position, start), MARK);
      position = Math.max(position, end);
    }
    return pieces.join("") + text.slice(position, limit);
  }
}
