// Format 1's shapes, frozen. Users' baselines hold these results, so it must never change what it returns.

import { shortSha256 } from "./sha256";
import { escaped } from "./text";

const FRAME_LINE = /\n[ \t]+(?:at |\.\.\. \d+ lines matching ).*?( \{|,)?$/gm;

const withoutFrames = (text: string): string => text.replace(FRAME_LINE, "$1");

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
  const whole = escaped(rooted.replace(TOKEN, token).replace(/\s+/g, " ").trim());
  if (whole.length <= MAX_KEPT) return whole;
  return `${escaped(whole.slice(0, MAX_KEPT))}… ${shortSha256(whole)}`;
}
