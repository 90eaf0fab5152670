// Finds stack frames in the text of a message.

import { stringEndsIn } from "./quotes";

/** `at f (file:1:2)`, `at file:1:2`, React's `in Row (created by List)`, and Node's note of a gap. */
const PLACED =
  /^[ \t]+(?:at (?:.(?:(?! \().)* \(.+:\d+\)+|.+ \((?:<anonymous>|native|index \d+)\)|.*[/\\.:>]\w*:\d+:\d+|(?:new |async )?[\w$.<>]* ?\(?<anonymous>\)?)|in [\w$.()]+ \((?:at|created by) .+\)|\.\.\. \d+ lines matching .*?)$/;
/** React's `at div`. Alone, and in a message that is not React's, it may as well be prose. */
const BARE = /^[ \t]+(?:at|in) [\w$.()-]+$/;
/** What Node prints after an Error's last frame. */
const TAIL = /(?: \{|,)$/;
const LONGEST_FRAME = 2000;

/** Vue's component stack ends the message, and its props may run over many lines. */
const VUE_STACK = /\n +at <[A-Z][^]*/;
const LONGEST_STRING = 20_000;
/** Node prints a long string as a sum of its lines. */
const MORE_LINES = /(?: \+\n +(['"`])(?:\\.|(?!\1)[^\\\n]){0,2000}\1)*/y;
const JOINT = /['"`] \+\n +['"`]/g;

function withoutFrameLines(text: string): string {
  if (!text.includes("\n")) return text;
  const [first, ...rest] = text.split("\n");
  const lines = rest.map((line) => {
    const tail = TAIL.exec(line.trimEnd())?.[0] ?? "";
    const frame = line.length > LONGEST_FRAME ? "" : line.trimEnd().replace(TAIL, "");
    return { line, tail, placed: PLACED.test(frame), bare: BARE.test(frame) };
  });
  const mayBeFrame = (index: number): boolean | undefined =>
    lines[index]?.placed || lines[index]?.bare;
  const fromReact = first!.startsWith("Warning: ");
  const kept = lines.map(({ line, tail, placed, bare }, index) => {
    const isFrame =
      placed || (bare && (fromReact || mayBeFrame(index - 1) || mayBeFrame(index + 1)));
    return isFrame ? tail : `\n${line}`;
  });
  return first + kept.join("");
}

function withoutQuotedFrames(text: string): string {
  if (!text.includes("\\n")) return text;
  const endOf = stringEndsIn(text, LONGEST_STRING);
  let result = "";
  let position = 0;
  for (const { 0: quote, index } of text.matchAll(/['"`]/g)) {
    const end = index < position ? undefined : endOf(index);
    if (end === undefined) continue;
    MORE_LINES.lastIndex = end;
    const quoted = text.slice(index, end) + MORE_LINES.exec(text)![0];
    const content = quoted.replace(JOINT, "").slice(1, -1).replaceAll("\\n", "\n");
    const kept = withoutFrameLines(content);
    result += text.slice(position, index);
    result += kept === content ? quoted : quote + kept.replaceAll("\n", "\\n") + quote;
    position = index + quoted.length;
  }
  return result + text.slice(position);
}

/** Drops the frames that Errors and components bring, which differ from machine to machine. */
export function withoutFrames(text: string): string {
  return withoutQuotedFrames(withoutFrameLines(text.replace(VUE_STACK, "")));
}
