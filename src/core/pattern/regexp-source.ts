// A JSON config cannot hold a RegExp, so a rule's string may be the source of one. But messages are
// full of brackets, dots and bars, and "[vite]" read as a RegExp matches nearly all of them.

import { escapeRegExp } from "../../support/text";

/** What a RegExp is made of, and a message hardly ever has. */
const SIGNS = [
  /^\^[^\s^~]|[^\s$]\$$/, // an anchor
  /(?<!\.)\.[*+]/, // any text
  /\\[dwsbDWSB^$.*+?()[\]{}|/]/, // an escape
  /\(\?(?:[:=!]|<[=!\w])/, // a group
  /\[\^?(?:\d-\d|a-[fz]|A-[FZ])+[ _.-]*\]/, // a range
  /[\w)\]]\{\d+(?:,\d*)?\}/, // a count
  /^(?=.*[a-z]{3}[+?][a-z:])[\w :/+?-]+$/, // a repeat inside a word, with nothing else to misread
];

/** `[Ww]arning` */
const hasBothCases = (text: string): boolean =>
  [...text.matchAll(/\[([a-z])\1\][a-z]/gi)].some(([found]) => found[1] !== found[2]);

/** `old|legacy`, but not `a | b`, `a || b` or `[a|b]`. */
function hasAlternatives(text: string): boolean {
  const bars = text.replace(/\[[^[\]]*\]/g, "").match(/.?\|.?/g);
  return bars?.every((around) => /^[^\s|(]\|[^\s|)]$/.test(around)) === true;
}

function parse(source: string): RegExp | undefined {
  try {
    return new RegExp(source);
  } catch {
    return undefined;
  }
}

/** The RegExp that a string spells, if it is plainly the source of one. */
export function plainRegExp(text: string): RegExp | undefined {
  const isPlain =
    SIGNS.some((sign) => sign.test(text)) || hasBothCases(text) || hasAlternatives(text);
  return isPlain ? parse(text) : undefined;
}

/** An escape, a set in brackets, a run of dots, or any one character. */
const TOKEN = /\\[^]|\[(?:\\[^]|[^\\[\]])*\]|\.{3,}|[^]/g;

/** `[vite]` and `[Vue warn]`, but not `[a-zA-Z]`, `[^ab]`, `gr[ae]y` or `[abc]+`. */
function isBracketedWord(token: string, before = "", after = ""): boolean {
  const withoutRanges = token.replace(/\\.|a-[fz]|A-[FZ]|\d-\d/g, " ");
  const standsAlone = !/\w/.test(before) && !/[\w*+?{]/.test(after);
  return standsAlone && /^\[[^^]/.test(token) && /[a-z]{2}/i.test(withoutRanges);
}

/** The RegExp that a string can be read as at all, in which `...` and `[word]` are still text. */
export function possibleRegExp(text: string): RegExp | undefined {
  return parse(
    text.replace(TOKEN, (token, at: number) =>
      token.startsWith("...") || isBracketedWord(token, text[at - 1], text[at + token.length])
        ? escapeRegExp(token)
        : token,
    ),
  );
}

/** Whether a bar outside any brackets splits the whole of a RegExp's source. */
export function hasBareBar(source: string): boolean {
  let depth = 0;
  return (source.match(TOKEN) ?? []).some((token) => {
    depth += Number(token === "(") - Number(token === ")");
    return token === "|" && depth === 0;
  });
}
