/* eslint-disable no-control-regex -- finding control characters is this file's job */
const COLOUR_CODE = /\x1b\[[\d;:]*m/g;
// Control characters but tab and newline, direction overrides, and what XML cannot hold.
const UNSAFE = /[\0-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ufffe\uffff\ud800-\udfff]/gu;

export function withoutColours(text: string): string {
  return text.includes("\x1b") ? text.replace(COLOUR_CODE, "") : text;
}

export const escaped = (text: string): string =>
  text.replace(UNSAFE, (unsafe) => `\\u${unsafe.charCodeAt(0).toString(16).padStart(4, "0")}`);

export function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");
}
