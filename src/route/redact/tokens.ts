// Reads the keys and values back out of what a console or a logger has written.

import { platform } from "../../platform/platform";
import { decoded } from "./search";

/** A key or a value, and where it is written. */
export interface Token {
  readonly kind: "string" | "bytes" | "word";
  /** A string's place leaves out its quotes. */
  readonly start: number;
  readonly end: number;
  /** What it stands for: a string without its escapes, or bytes as text. */
  readonly value: string;
  readonly isKey: boolean;
}

const anyOf = (...parts: RegExp[]): string => parts.map(({ source }) => source).join("|");
const OPENING_QUOTE = /(?<![^\s[{(:,=])['"`]/;
const BYTES = anyOf(
  /(?<=<Buffer |Contents\]: <)[\da-f ]*[\da-f]/,
  /(?=\d)(?<=(?:8|Clamped)Array(?:\(\d+\)|\]) \[\s+|"Buffer","data":\[)[\d,\s]*\d/,
  /(?<="data":\[)[\d,]+(?=\],"type":"Buffer")/,
  /\{"0":\d[\d,":]*\}/,
);
const WORD =
  /(?=[\w$-])(?<=(?:[[{,│]|=>|:\s|"\s*:|Symbol\()\s*)(?!REDACTED\])[\w$.+-]+(?=\s*(?:[,:\]})│]|=>))/;
const TOKEN = new RegExp(`(${OPENING_QUOTE.source})|(${BYTES})|${WORD.source}`, "g");
/** Node writes a string of several lines as several strings, with a plus between them. */
const NEXT_LINE = / \+\n\s*['"`]/y;
const AFTER_STRING = /[\s,:\]}).]|$/y;
const AFTER_KEY = /\s*(?::|=>)/y;
export const ESCAPE = /\\(?:u[\da-f]{4}|x[\da-f]{2}|.)|['"`] \+\n\s*['"`]/gi;
const ESCAPED: Record<string, string> = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t" };

export function isAt(sticky: RegExp, text: string, index: number): boolean {
  sticky.lastIndex = index;
  return sticky.test(text);
}

export function unescaped(code: string): string {
  if (code[0] !== "\\") return "";
  if (code.length > 2) return String.fromCharCode(parseInt(code.slice(2), 16));
  return ESCAPED[code[1]!] ?? code[1]!;
}

export const textOfBytes = (bytes: Uint8Array): string =>
  new platform.TextDecoder("utf-8", { fatal: false }).decode(bytes);

function readBytes(written: string): string {
  const radix = /[,:]/.test(written) ? 10 : 16;
  const bytes = new Uint8Array(written.length);
  let length = 0;
  for (const [byte] of written.matchAll(/\b\w+\b(?!")/g)) bytes[length++] = parseInt(byte, radix);
  return textOfBytes(bytes.subarray(0, length)).replace(/\ufffd$/, "");
}

/** A RegExp would need a stack as deep as the string has escapes. */
function closingQuote(text: string, opening: number): number | undefined {
  let quote = text[opening];
  let endOfLastLine: number | undefined;
  for (let at = opening + 1; at < text.length && text[at] !== "\n"; at++) {
    if (text[at] === "\\") at++;
    else if (text[at] === quote) {
      if (!isAt(NEXT_LINE, text, at + 1))
        return isAt(AFTER_STRING, text, at + 1) ? at : endOfLastLine;
      endOfLastLine = at;
      at = NEXT_LINE.lastIndex - 1;
      quote = text[at];
    }
  }
  return endOfLastLine;
}

export function* tokensIn(text: string): Generator<Token> {
  const firstBracket = text.search(/[[{│]|Symbol\(/);
  for (let position = 0; ;) {
    TOKEN.lastIndex = position;
    const match = TOKEN.exec(text);
    if (!match) return;
    const { 0: written, 1: quote, 2: bytes, index } = match;
    position = index + written.length;
    if (quote) {
      const end = closingQuote(text, index);
      if (end === undefined) continue;
      position = end + 1;
      const value = decoded(text.slice(index + 1, end), ESCAPE, unescaped);
      yield {
        kind: "string",
        start: index + 1,
        end,
        value,
        isKey: isAt(AFTER_KEY, text, position),
      };
    } else if (bytes) {
      yield { kind: "bytes", start: index, end: position, value: readBytes(bytes), isKey: false };
    } else if (firstBracket >= 0 && index > firstBracket) {
      const value = /^-?\d+n$/.test(written) ? written.slice(0, -1) : written;
      const isKey = isAt(AFTER_KEY, text, position);
      yield { kind: "word", start: index, end: position, value, isKey };
    }
  }
}
