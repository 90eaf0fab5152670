// Finds stack frames in the text of a message. The text is all that a reporter has of a call.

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

/** Gives what stands in for a frame, which comes with the line break before it. */
type Replacer = (frame: string) => string;

function replaceFrameLines(text: string, replace: Replacer): string {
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
    const whole = `\n${line}`;
    const replaced = isFrame ? replace(whole) : whole;
    return replaced === whole ? whole : replaced + tail;
  });
  return first + kept.join("");
}

/** Applies `change` to the content of each quoted string, where line breaks are escaped. */
function inStrings(text: string, change: (content: string) => string): string {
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
    const kept = change(content);
    result += text.slice(position, index);
    result += kept === content ? quoted : quote + kept.replaceAll("\n", "\\n") + quote;
    position = index + quoted.length;
  }
  return result + text.slice(position);
}

/** Replaces the frames that Errors and components bring, which differ from machine to machine. */
export function replaceFrames(text: string, replace: Replacer): string {
  const change = (part: string): string => replaceFrameLines(part, replace);
  return inStrings(change(text.replace(VUE_STACK, replace)), change);
}

export const withoutFrames = (text: string): string => replaceFrames(text, () => "");

/** Vue's components are written `at <App>`. */
const FRAME_START = /^[ \t]+at (?!<[A-Z])/;
/** A place in brackets, a place alone, or code that has none. Another argument may follow. */
const FRAME_END =
  /(?:(?::\d+|<anonymous>|\(native|\(index \d+)\)\)?|[/\\.:>\]][\w=&?-]*:\d+:\d+|<anonymous>(?= ?$))(?=$|[\s\]]|,(?! <anonymous>))/;
const GAP = /^[ \t]+\.\.\. (?:\d+|collapsed \d+ duplicate) lines matching [\w ]+\.\.\./;
const HOST_COMPONENT = /^[ \t]+at [\w$.()-]+\r?$/;
const ERROR_HEADING = /(?:Error|Exception)(?: \[\w+\])?(?::|$)/m;
/** No component has such a frame. */
const ONLY_IN_ERRORS = /[( ]node:|at (?:new|async) |\.<anonymous>/;

/** How much of the line is a frame that has a place. 0 if it is none. */
function frameLength(line: string): number {
  if (!FRAME_START.test(line)) return GAP.exec(line)?.[0].length ?? 0;
  const end = FRAME_END.exec(line.slice(0, LONGEST_FRAME));
  return end ? end.index + end[0].length : 0;
}

/**
 * React writes its components as V8 writes frames. They give themselves away by a line such as
 * `at div`, or by what leads up to them: one of its warnings, or the space before an argument.
 */
function isComponentStack(lead: string, lines: readonly string[]): boolean {
  if (lines.some((line) => !frameLength(line))) return true;
  if (ERROR_HEADING.test(lead) || lines.some((line) => ONLY_IN_ERRORS.test(line))) return false;
  return lead.startsWith("Warning: ") || /^$|[ \n]$/.test(lead);
}

function dropErrorFrames(text: string, drops: (frame: string) => boolean): string {
  if (!text.includes("\n")) return text;
  const [first, ...lines] = text.split("\n");
  const kept = [first!];
  let lead = first!;
  let stack: string[] = [];
  const endStack = (): void => {
    const ofError = !isComponentStack(lead, stack);
    for (const line of stack) {
      const length = frameLength(line);
      lead = line.slice(length || line.length);
      if (!ofError || !drops(line.slice(0, length))) kept.push(line);
      else if (lead.trim()) kept.push(kept.pop()! + lead);
    }
    stack = [];
  };
  for (const line of lines) {
    const length = frameLength(line);
    if (length || HOST_COMPONENT.test(line)) {
      stack.push(line);
      if (length && !/^\r?$/.test(line.slice(length))) endStack();
    } else {
      if (stack.length) endStack();
      kept.push(line);
      lead += `\n${line}`;
    }
  }
  if (stack.length) endStack();
  const result = kept.join("\n");
  return text.endsWith("\r") ? result : result.replace(/\r$/, "");
}

/**
 * A message without the stack frames of the Errors in it, or without those that `drops` picks.
 * Component stacks stay, and so does what follows a last frame on its line.
 */
export function withoutErrorFrames(
  text: string,
  drops: (frame: string) => boolean = () => true,
): string {
  const change = (part: string): string => dropErrorFrames(part, drops);
  return inStrings(change(text), change);
}
