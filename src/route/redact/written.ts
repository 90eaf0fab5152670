// Searches what a console or a logger has written. There a value is in quotes, escaped, cut short
// or spelt as bytes, so each one is also read back and searched by itself.

import { withoutColours } from "../../core/support/text";
import { platform } from "../../platform/platform";
import { type Item, touchedTogether } from "./neighbours";
import { COLOUR, MARK, merged, type Search, searchDecoded, type Span } from "./search";

/** Values with a match that went into a text, each with whether all of it is the secret. */
export type Known = ReadonlyMap<string, boolean>;

const anyOf = (...parts: RegExp[]): string => parts.map(({ source }) => source).join("|");
const STRING = anyOf(
  /"[^"\\\n]*(?:\\.[^"\\\n]*)*"/,
  /'[^'\\\n]*(?:\\.[^'\\\n]*)*'/,
  /`[^`\\\n]*(?:\\.[^`\\\n]*)*`/,
);
const BYTES = anyOf(
  /(?<=<Buffer |Contents\]: <)[\da-f ]*[\da-f]/,
  /(?=\d)(?<=(?:8|Clamped)Array(?:\(\d+\)|\]) \[\s+|"Buffer","data":\[)[\d,\s]*\d/,
  /(?<="data":\[)[\d,]+(?=\],"type":"Buffer")/,
  /\{"0":\d[\d,":]*\}/,
);
const WORD = anyOf(
  /(?=[\w$-])(?<=(?:[[{,│]|=>|:\s|"\s*:|Symbol\()\s*)(?!REDACTED\])[\w$.+-]+(?=\s*(?:[,:\]})│]|=>))/,
);
/** Node writes a string of several lines as several strings, with a plus between them. */
const VALUE = new RegExp(
  `(?<![^\\s[{(:,=])((?:${STRING})(?: \\+\\n\\s*(?:${STRING}))*)(?![^\\s,:\\]}).])|(${BYTES})|${WORD}`,
  "g",
);
const ESCAPE = /\\(?:u[\da-f]{4}|x[\da-f]{2}|.)|['"`] \+\n\s*['"`]/gi;
const ESCAPED: Record<string, string> = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t" };
export const CUT_SHORT = /\.\.\. \d+ more (?:char|byte|item)/;
/** Neighbours are compared in batches that overlap, so that a huge line needs little memory. */
const BATCH = 5_000;
const OVERLAP = 100;
const MAX_INDENT = 20;

function unescaped(code: string): string {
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

function isJson(text: string): boolean {
  try {
    return /^\s*(?:\{\s*"|\[[^]*\]\s*$)/.test(text) && Boolean(JSON.parse(text));
  } catch {
    return false;
  }
}

/** Where the known values stand: as words of their own if they do, and otherwise anywhere. */
function* placesOfKnown(text: string, search: Search, known: Known): Generator<Span> {
  for (const [coloured, whole] of known) {
    const value = withoutColours(coloured);
    const starts: number[] = [];
    for (let at = 0; value && (at = text.indexOf(value, at)) >= 0; at += value.length)
      starts.push(at);
    if (!starts.length) continue;
    const alone = starts.filter(
      (at) => !/\w/.test(text.charAt(at - 1) + text.charAt(at + value.length)),
    );
    const spans: Span[] = whole ? [[0, value.length]] : secretsIn(value, search);
    for (const at of alone.length || value.length < 3 ? alone : starts)
      for (const [start, end, mark] of spans) yield [at + start, at + end, mark];
  }
}

/** A console indents each line of a nested error, which would hide a match of several lines. */
function* matchesWithoutIndent(
  text: string,
  search: Search,
  found: readonly Span[],
): Generator<Span> {
  const starts = new Set(found.map(([start]) => start));
  for (let width = 2; width <= MAX_INDENT && text.includes(`\n${" ".repeat(width)}`); width += 2) {
    const spans = searchDecoded(text, new RegExp(`\n {${width}}`, "g"), () => "\n", search);
    yield* spans.filter(([start]) => !starts.has(start));
  }
}

function secretsInPlain(text: string, search: Search, known: Known): Span[] {
  const json = isJson(text);
  // In JSON only keys and values are replaced, so that it stays JSON.
  const loose = new Set(json ? [] : search(text));
  const pending = [...loose].reverse();
  const spans = json
    ? []
    : [...placesOfKnown(text, search, known), ...matchesWithoutIndent(text, search, pending)];
  const firstBracket = text.search(/[[{│]|Symbol\(/);
  let items: (Item & { whole?: Span })[] = [];
  let position = 0;

  const compare = (gap: string): void => {
    for (const { whole } of touchedTogether([...items, { gap, text: "", quoted: false }], search))
      if (whole) spans.push(whole);
    items = items.slice(-OVERLAP);
  };

  for (const { 0: written, 1: string, 2: bytes, index } of text.matchAll(VALUE)) {
    if (!string && !bytes && (firstBracket < 0 || index < firstBracket)) continue;
    const end = index + written.length;
    const after = text.slice(end, end + 40);
    const whole: Span = string
      ? [index + 1, end - 1]
      : [index, end, json ? `"${MARK}"` : undefined];
    let value = bytes ? readBytes(bytes) : written.replace(/(?<=^-?\d+)n$/, "");
    const inValue: Search = (shown) => {
      value = shown;
      // The start of a secret may stand before the place where a console cut its value short.
      const all = CUT_SHORT.test(after) && [...known.keys()].find((one) => one.startsWith(shown));
      if (!all) return string ? secretsIn(shown, search, known) : search(shown);
      return secretsIn(all, search).flatMap(([from, to]): Span[] =>
        from < shown.length ? [[from, Math.min(to, shown.length)]] : [],
      );
    };
    const own = string
      ? searchDecoded(string.slice(1, -1), ESCAPE, unescaped, inValue)
      : inValue(value);
    if (own.length && !string) spans.push(whole);
    for (const [from, to, mark] of string ? own : [])
      spans.push([index + 1 + from, index + 1 + to, mark && JSON.stringify(mark).slice(1, -1)]);

    // A match that starts in a printed string, or in its key, takes no more than that string.
    const key = items.at(-1)?.isKey ? items.at(-1)!.whole : undefined;
    while (pending.length && pending.at(-1)![0] < (key?.[0] ?? index)) pending.pop();
    for (let at = pending.length; written[0] === "'" && at-- && pending[at]![0] < end;) {
      const [from, to] = pending[at]!;
      const isPair = key && from < key[1] && to > index + 1 && to <= end;
      if (isPair) spans.push(whole);
      if (isPair || (key && from > index && own.length)) loose.delete(pending[at]!);
    }

    const gap = text.slice(position, index);
    const isKey = /^\s*(?::|=>)/.test(after);
    items.push({
      gap,
      text: bytes ? "…" : value,
      quoted: !!string,
      isKey,
      matched: own.length > 0,
      whole,
    });
    position = end;
    if (items.length >= BATCH) compare("");
  }
  if (items.length) compare(text.slice(position));
  return merged([...spans, ...loose]);
}

/** The parts of a text that are to be replaced, in order. */
export function secretsIn(text: string, search: Search, known: Known = new Map()): Span[] {
  // eslint-disable-next-line no-control-regex -- a colour code may stand in the middle of a secret
  if (!known.size && !/['"`[{<(│\x1b]|\n /.test(text)) return search(text);
  return searchDecoded(
    text,
    COLOUR,
    () => "",
    (plain) => secretsInPlain(plain, search, known),
  );
}
