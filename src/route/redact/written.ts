// Searches what a console or a logger has written. There a value is in quotes, escaped, cut short
// or spelt as bytes, so each one is also read back and searched by itself.

import { type Item, Row } from "./neighbours";
import { asWritten, COLOUR, decoded, MARK, merged, type Search, type Span } from "./search";
import { ESCAPE, isAt, type Token, tokensIn, unescaped } from "./tokens";
import { searchInPartsOf } from "./url";

/** Values with a match that went into a text, without colours, each with its matches. */
export type Known = ReadonlyMap<string, Span[]>;

const NONE_KNOWN: Known = new Map();
const CUT_SHORT = /['"`]\.\.\. \d+ more char| \.\.\. \d+ more byte|,\s+\.\.\. \d+ more item/y;
/** Node prints a URL's `href` first, then its `origin`, and its `hash` last. */
const AFTER_HREF = /['"`](?:\.\.\. \d+ more characters?)?,\s+origin: /y;
/**
 * A known value in quotes is looked up. One without must be sought through the text, and the outermost
 * values come first. This many always are, and more while the characters to be read stay under the second.
 */
const ALWAYS_SOUGHT = 100;
const MAX_READ = 1e9;
const MAX_INDENT = 20;

function isJson(text: string): boolean {
  // A parse that throws is slow, and a line may hold a million marks.
  if (!/^\s*(?:\{\s*"|\[\s*["\d[{tfn-])/.test(text) || !/[\]}]$/.test(text.trimEnd())) return false;
  try {
    return Boolean(JSON.parse(text));
  } catch {
    return false;
  }
}

/** Where the known values stand: as words of their own if they do, and otherwise anywhere. */
function* placesOfKnown(text: string, known: Known, most: number): Generator<Span> {
  for (const [value, spans] of known) {
    if (most-- <= 0) return;
    const starts: number[] = [];
    for (let at = 0; value && (at = text.indexOf(value, at)) >= 0; at += value.length)
      starts.push(at);
    const alone = starts.filter(
      (at) => !/\w/.test(text.charAt(at - 1) + text.charAt(at + value.length)),
    );
    for (const at of alone.length || value.length < 3 ? alone : starts)
      for (const [start, end, mark] of spans) yield [at + start, at + end, mark];
  }
}

/**
 * A console indents each line of a nested error, which would hide a match of several lines, or one
 * that must start a line. `found` are the matches in the text as it is.
 */
function* matchesWithoutIndent(text: string, search: Search, found: Span[]): Generator<Span> {
  let starts: Set<number> | undefined;
  const isNew = (start: number): boolean =>
    !(starts ??= new Set(found.map(([from]) => from))).has(start);
  for (let width = 2; width <= MAX_INDENT && text.includes(`\n${" ".repeat(width)}`); width += 2) {
    const indent = new RegExp(`\n {${width}}`, "g");
    const spans = search(decoded(text, indent, () => "\n"));
    const placed = asWritten(spans, text, indent, () => "\n");
    yield* placed.filter(([start, end]) => text.slice(start, end).includes("\n") || isNew(start));
  }
}

/** The whole of a value that a console has cut short, if it holds a match. */
const uncutOf = (text: string, { value, end }: Token, known: Known): string | undefined =>
  isAt(CUT_SHORT, text, end) ? [...known.keys()].find((one) => one.startsWith(value)) : undefined;

/** The matches in a token's value. A secret may start before the place where a console cut it. */
function secretsInValue(text: string, token: Token, search: Search, known: Known): Span[] {
  const { kind, value } = token;
  const uncut = uncutOf(text, token, known);
  if (!uncut && kind === "string") return secretsIn(value, search, known, ALWAYS_SOUGHT);
  if (!uncut) return known.get(value) ?? search(value);
  const shown: Span[] = [];
  for (const [from, to] of known.get(uncut)!) {
    if (from >= value.length) break;
    shown.push([from, Math.min(to, value.length)]);
  }
  return shown;
}

function secretsInPlain(text: string, search: Search, known: Known, sought: number): Span[] {
  const json = isJson(text);
  const spans: Span[] = [];
  // In JSON only keys and values are replaced, so that it stays JSON.
  const loose = json ? [] : search(text);
  let nextLoose = 0;
  let previous: Token | undefined;
  let inUrl: Search | undefined;
  let position = 0;

  const takeWhole = ({ kind, start, end }: Token): void => {
    spans.push([start, end, json && kind !== "string" ? `"${MARK}"` : undefined]);
  };
  const takeParts = ({ start, end }: Token, parts: Span[]): void => {
    for (const [from, to, mark] of asWritten(parts, text.slice(start, end), ESCAPE, unescaped))
      spans.push([start + from, start + to, mark && JSON.stringify(mark).slice(1, -1)]);
  };
  const row = new Row<Item & { token?: Token }>(search, (touched) => {
    for (const { token } of touched.keys()) if (token) takeWhole(token);
  });
  /** A match that starts in a printed string, or in its key, takes no more than that string. */
  const confineLoose = (key: Token, string: Token, matched: boolean): void => {
    for (; nextLoose < loose.length && loose[nextLoose]![0] < string.end; nextLoose++) {
      const span = loose[nextLoose]!;
      const [from, to] = span;
      const startsInKey = from >= key.start - Number(key.kind === "string") && from < key.end;
      const isPair = startsInKey && to > string.start && to <= string.end + 1;
      if (isPair) takeWhole(string);
      else if (from < string.start || !matched) spans.push(span);
    }
  };

  for (const token of tokensIn(text)) {
    const { kind, start, end, value, isKey } = token;
    const quoted = kind === "string";
    const key = previous?.isKey && previous.kind === "word" && previous.value;
    if (key === "href" && isAt(AFTER_HREF, text, end))
      inUrl = searchInPartsOf(uncutOf(text, token, known) ?? value, search);
    const parts = secretsInValue(text, token, isKey && !quoted ? search : (inUrl ?? search), known);
    const matched = parts.length > 0;
    if (matched && quoted) takeParts(token, parts);
    else if (matched) takeWhole(token);
    if (previous?.isKey && text[start - 1] === "'") confineLoose(previous, token, matched);
    if (key === "hash") inUrl = undefined;

    const gap = text.slice(position, start - Number(quoted));
    row.add({ gap, text: kind === "bytes" ? "…" : value, quoted, isKey, matched, token });
    position = end + Number(quoted);
    previous = token;
  }
  row.end(text.slice(position));
  if (json) return merged(spans);
  return merged([
    ...spans,
    ...loose.slice(nextLoose),
    ...placesOfKnown(text, known, sought),
    ...matchesWithoutIndent(text, search, loose),
  ]);
}

/** The parts of a text that are to be replaced, in order. */
export function secretsIn(
  text: string,
  search: Search,
  known = NONE_KNOWN,
  sought = Math.max(ALWAYS_SOUGHT, MAX_READ / text.length),
): Span[] {
  if (known.has(text)) return known.get(text)!;
  // eslint-disable-next-line no-control-regex -- a colour code may stand in the middle of a secret
  if (!known.size && !/['"`[{<(│\x1b]|\n /.test(text)) return search(text);
  const plain = decoded(text, COLOUR, () => "");
  return asWritten(secretsInPlain(plain, search, known, sought), text, COLOUR, () => "");
}
