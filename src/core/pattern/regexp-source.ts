// A JSON config cannot hold a RegExp, so a rule's string may be the source of one. But messages are
// full of brackets, dots and bars, and "[vite]" read as a RegExp matches nearly all of them.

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

/** The RegExp that a string spells, if it is plainly the source of one. */
export function regExpFrom(text: string): RegExp | undefined {
  if (!SIGNS.some((sign) => sign.test(text)) && !hasBothCases(text) && !hasAlternatives(text))
    return undefined;
  try {
    return new RegExp(text);
  } catch {
    return undefined;
  }
}
