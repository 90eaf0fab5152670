// Format 1's shapes, frozen. Users' baselines hold these results, so this file shares no code with
// the rest of the package, and must never change what it returns.

import * as crypto from "node:crypto";

// eslint-disable-next-line no-control-regex -- control characters are what it finds
const UNSAFE = /[\0-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ufffe\uffff\ud800-\udfff]/gu;
const FRAME_LINE = /\n[ \t]+(?:at |\.\.\. \d+ lines matching ).*?( \{|,)?$/gm;

const withoutFrames = (text: string): string => text.replace(FRAME_LINE, "$1");
const visible = (text: string): string =>
  text.replace(UNSAFE, (unsafe) => `\\u${unsafe.charCodeAt(0).toString(16).padStart(4, "0")}`);

const MAX_READ = 100_000;
const MAX_KEPT = 300;

const TOKEN = /[^\s"'`()<>[\]{},;=]+/g;
const PATH = /^(?:[a-z]+:)?(?:~|\.{1,2})?[\\/]+[^\\/]|[\\/].*[\\/]|[\\/].*\.[a-z]+\b/i;
const UUID = /\b[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}\b/gi;
const REACT_ID = /([:«_])r_?[\da-z]+([:»_])/g;

function word(text: string): string {
  if (/^[\da-f]{8,}$/i.test(text)) return "#";
  if (!/\d/.test(text)) return text;
  // In "item12" only the number varies, but "a8f3" is an id throughout.
  const name = /^([a-z]+)\d+$/i.exec(text)?.[1];
  return name && !/^[a-f]+$/i.test(name) ? `${name}#` : "#";
}

function token(text: string, start: number, whole: string): string {
  const closingTag = whole[start - 1] === "<" && /^\/[\w.-]+$/.test(text);
  if (!closingTag && text.length < 2000 && PATH.test(text))
    return `<path>${/[.:]?$/.exec(text)![0]}`;
  return text
    .replace(UUID, "#")
    .replace(REACT_ID, "$1#$2")
    .replace(/[a-z\d]+/gi, word)
    .replace(/^-#/, "#")
    .replace(/#(?:[.:-]#)+/g, "#");
}

/** What is left of a message without its numbers, ids, paths and stack, on one line. */
export function shapeInFormat1(message: string, rootDir: string): string {
  const text = withoutFrames(message.slice(0, MAX_READ).replaceAll("\r\n", "\n"));
  // The root may have a space in it, and would then be taken for two words.
  const rooted = /\s/.test(rootDir)
    ? text.replaceAll(rootDir, "/root").replaceAll(rootDir.replaceAll("\\", "/"), "/root")
    : text;
  const whole = visible(rooted.replace(TOKEN, token).replace(/\s+/g, " ").trim());
  if (whole.length <= MAX_KEPT) return whole;
  const digest = crypto.createHash("sha256").update(whole).digest("hex").slice(0, 8);
  return `${visible(whole.slice(0, MAX_KEPT))}… ${digest}`;
}
