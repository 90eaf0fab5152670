// Searches one text: a string that was logged, or a logger's finished line. A value in it may be in
// quotes, escaped or spelt as bytes, so each one is also read back and searched by itself.

import { platform } from "../../platform/platform";
import { getOrCreate } from "../../support/maps";
import { type Cell, Row } from "./row";
import { MARK, type Patterns, replaceMatches } from "./search";

/** An opening quote, a bracket, or a word that ends as a key or a value does. */
const TOKEN =
  /(?<![^\s[{(:,=])['"`]|\[REDACTED\]|[[\]{}]|(?<![\w$.+-])[\w$.+-]+(?=\s*(?:[,:\]}]|=>))/g;
const AFTER_KEY = /\s*(?::|=>)/y;
const ESCAPE = /\\(?:u[\da-f]{4}|x[\da-f]{2}|.)/gi;
const ESCAPED: Partial<Record<string, string>> = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t" };
const BYTES =
  /\{"type":"Buffer","data":\[[\d,]*\]\}|\{"data":\[[\d,]*\],"type":"Buffer"\}|\{"0":\d[\d,":]*\}|(?<=<Buffer |Contents\]: <)[\da-f ]*[\da-f]|(?<=Uint8Array\(\d{1,9}\) )\[[\d,\s]*/g;
const MAX_KNOWN = 1_000;

interface Token {
  readonly start: number;
  /** That of an opening bracket is after its closing one. */
  end: number;
  clean?: string;
}

function isJson(text: string): boolean {
  // A parse that throws is slow.
  if (!/^\s*(?:\{\s*"|\[\s*["\d[{tfn-])/.test(text) || !/[\]}]$/.test(text.trimEnd())) return false;
  try {
    return Boolean(JSON.parse(text));
  } catch {
    return false;
  }
}

export const textOfBytes = (bytes: Uint8Array): string =>
  new platform.TextDecoder("utf-8", { fatal: false }).decode(bytes);

function redactBytes(written: string, patterns: Patterns): string {
  const isHex = !"[{".includes(written[0]!);
  const numbers = written.match(/\b[\da-f]+\b(?!")/g) ?? [];
  const text = textOfBytes(Uint8Array.from(numbers, (byte) => parseInt(byte, isHex ? 16 : 10)));
  if (redactLine(text, patterns) === text) return written;
  return written[0] === "{" ? `"${MARK}"` : isHex ? MARK : `[${MARK}`;
}

function unescaped(written: string): string {
  if (!written.includes("\\")) return written;
  return written.replace(ESCAPE, (code) =>
    code.length > 2
      ? String.fromCharCode(parseInt(code.slice(2), 16))
      : (ESCAPED[code[1]!] ?? code[1]!),
  );
}

/** The place after the closing quote, or 0. A RegExp would need a stack as deep as the string has escapes. */
function endOfString(text: string, start: number): number {
  for (let at = start + 1; at < text.length && text[at] !== "\n"; at++) {
    if (text[at] === text[start]) return at + 1;
    if (text[at] === "\\") at++;
  }
  return 0;
}

function redactTokens(text: string, patterns: Patterns, json: boolean): string {
  const row = new Row(patterns);
  const changed = new Set<Token>();
  const open: Token[] = [];
  // The objects of a list repeat their keys, and often their values.
  const known = new Map<string, string>();
  const redact = (value: string): string => {
    if (known.size > MAX_KNOWN) known.clear();
    return getOrCreate(known, value, () => redactLine(value, patterns));
  };
  let position = 0;
  let isTaken = false;
  for (let from = 0, found; (TOKEN.lastIndex = from), (found = TOKEN.exec(text));) {
    const { 0: sign, index: start } = found;
    const quote = "'\"`".includes(sign) ? sign : "";
    const end = quote ? endOfString(text, start) : start + sign.length;
    from = end || start + 1;
    const gap = text.slice(position, start);
    const bracket = "[{".includes(sign) ? "open" : "]}".includes(sign) ? "close" : undefined;
    if (!end || (!quote && !bracket && (!open.length || /\w/.test(gap.slice(-20))))) continue;
    position = AFTER_KEY.lastIndex = end;
    const kind: Cell["kind"] =
      bracket ?? (AFTER_KEY.test(text) ? "key" : quote ? "string" : "word");
    const value = quote ? unescaped(text.slice(start + 1, end - 1)) : sign;
    const token: Token = { start, end };
    const around = quote || (json ? '"' : "");
    const put = (clean: string): void => {
      token.clean = around + JSON.stringify(clean).slice(1, -1) + around;
      changed.add(token);
    };
    // A line of JSON stays an object or an array.
    const hide = kind === "close" || (bracket && !open.length) ? undefined : () => put(MARK);
    const clean = bracket || sign === MARK ? value : redact(value);
    if (isTaken) hide?.();
    else if (clean !== value) put(clean);
    isTaken = kind === "key" && clean !== value;
    if (kind === "open") open.push(token);
    if (kind === "close" && open.length) open.pop()!.end = end;
    row.add({ kind, gap, text: value, hide, confines: kind === "string" || kind === "word" });
  }
  row.end();

  const pieces: string[] = [];
  position = 0;
  for (const { start, end, clean } of [...changed].sort((a, b) => a.start - b.start)) {
    if (start < position) continue;
    pieces.push(text.slice(position, start), clean!);
    position = end;
  }
  return pieces.join("") + text.slice(position);
}

/** In JSON only keys and values change, so that it stays JSON. */
export function redactLine(text: string, patterns: Patterns): string {
  if (text.length < 3 || !/['"`[{<]/.test(text)) return replaceMatches(text, patterns);
  const json = isJson(text);
  const matched = json ? text : replaceMatches(text, patterns);
  const noBytes = matched.replace(BYTES, (bytes) => redactBytes(bytes, patterns));
  const clean = redactTokens(noBytes, patterns, json);
  // A printed URL repeats itself in parts, which a pattern for the whole does not match.
  return !json && clean !== text && /\bURL \{\s+href:/.test(text) ? MARK : clean;
}
