/* eslint-disable no-control-regex -- finding control characters is this file's job */
export const COLOUR_CODE = /\x1b\[[\d;:]*m/g;
// Control characters but tab and newline, direction overrides, and what XML cannot hold.
const UNSAFE = /[\0-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ufffe\uffff\ud800-\udfff]/gu;

export function withoutColours(text: string): string {
  return text.includes("\x1b") ? text.replace(COLOUR_CODE, "") : text;
}

/** Spells out the characters that a terminal would obey, as JavaScript escapes. */
export function visible(text: string): string {
  return text
    .replaceAll("\r\n", "\n")
    .replace(UNSAFE, (unsafe) => `\\u${unsafe.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** Makes a user's text safe to show, and cuts it to size. */
export function excerpt(text: string, maxCharacters: number, maxLines = Infinity): string {
  const lines = text.slice(0, maxCharacters).split("\n");
  const kept = lines.slice(0, maxLines).join("\n");
  const rest = text.length - kept.length;
  return visible(kept) + (rest ? `… (${plural(rest, "more character")})` : "");
}

export function indent(text: string, by: string): string {
  return by ? by + text.replaceAll("\n", `\n${by}`) : text;
}

export function plural(count: number, noun: string): string {
  return `${String(count).replace(/\B(?=(?:\d{3}){1,6}$)/g, ",")} ${noun}${count === 1 ? "" : "s"}`;
}

/** The first line that has any text, without its indentation. */
export function firstLine(text: string): string {
  return /\S.*/.exec(text)?.[0].trimEnd() ?? "";
}

export function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");
}

/** A user's RegExp, made to find each of its matches. */
export function globalRegExp({ source, flags }: Pick<RegExp, "source" | "flags">): RegExp {
  return new RegExp(source, `${flags.replace(/[gy]/g, "")}g`);
}
