// Finds stack frames in the text of a message. Baselines store the result: see report/shapes.

/** `at f (file:1:2)`, `at file:1:2`, React's `in Row (created by List)`, and Node's note of a gap. */
const PLACED =
  /^[ \t]+(?:at (?:.+ \((?:.+:\d+(?::\d+)?\)*|<anonymous>|native|index \d+)\)|.*[/\\.:>]\w*:\d+:\d+|(?:new |async )?[\w$.<>]* ?\(?<anonymous>\)?)|in [\w$.()]+ \((?:at|created by) .+\)|\.\.\. \d+ lines matching .*?)$/;
/** React's `at div`. Alone, and in a message that is not React's, it may as well be prose. */
const BARE = /^[ \t]+(?:at|in) [\w$.()-]+$/;
/** What Node prints after an Error's last frame. */
const TAIL = /(?: \{|,)$/;
const LONGEST_FRAME = 2000;

/** Vue's component stack ends the message, and its props may run over many lines. */
const VUE_STACK = /\n +at <[A-Z][^]*/;
/** A string as Node prints it: in quotes and, if it is long, as a sum of its lines. */
const QUOTED =
  /(['"`])(?:\\.|(?!\1)[^\\\n]){0,20000}\1(?: \+\n +(['"`])(?:\\.|(?!\2)[^\\\n]){0,2000}\2)*/g;
const JOINT = /['"`] \+\n +['"`]/g;

type LineTest = (line: string) => boolean;

function withoutFrameLines(text: string, drops: LineTest): string {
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
    return isFrame && drops(line) ? tail : `\n${line}`;
  });
  return first + kept.join("");
}

function withoutQuotedFrames(text: string, drops: LineTest): string {
  if (!text.includes("\\n")) return text;
  return text.replace(QUOTED, (quoted, quote: string) => {
    const content = quoted.replace(JOINT, "").slice(1, -1).replaceAll("\\n", "\n");
    const kept = withoutFrameLines(content, drops);
    return kept === content ? quoted : quote + kept.replaceAll("\n", "\\n") + quote;
  });
}

/** Drops the frames that Errors and components bring, which differ from machine to machine. */
export function withoutFrames(text: string, drops: LineTest = () => true): string {
  const withoutVue = text.replace(VUE_STACK, (stack) => (drops(stack) ? "" : stack));
  return withoutQuotedFrames(withoutFrameLines(withoutVue, drops), drops);
}
