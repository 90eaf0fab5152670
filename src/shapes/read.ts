// Says which parts of a message tell one problem from another. Where that is in doubt the text
// stays, since a false alarm is seen and a masked warning never is.

import { replaceFrames } from "../core/call/frame-lines";
import { GAP, type Marked, type Part, fixed, markAll, matchAt, shapeOf, unshown } from "./parts";
import { pathMarker } from "./paths";
import { TREE, factsIn, factsInTree, payloadsIn } from "./payloads";
import { markStatuses } from "./status";
import { markValues } from "./values";

const MAX_READ = 1_000_000;

/** Holds a frame's place. Unicode keeps this character for such use. */
const FRAME = "\ufdd0";
/** The next argument is printed on the line of a stack's last frame. */
const LAST_FRAME =
  /\n {4,40}at (?:[^\n()]{1,200}\([^\n()]{1,500}\)|(?:async )?\S{1,500}:\d+)(?= )/g;
const FRAMES = /\ufdd0(?:\r?\ufdd0)*/g;
const STACK: readonly Part[] = [unshown("\n"), fixed("(at|in) ", "at ", "in "), GAP];

const WORD_EDGE = fixed("\\b", "");
const BLANK_LINE = fixed("\\s\\s", "\n\n");

/** Scripts without spaces have about two characters to a word. */
const WORD = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]{2}|\p{L}{2,}/gu;
/** With fewer words, as in `[api] {…}`, the payload is the message. */
const MIN_WORDS = 2;
/** So it is where it stands in the place of an Error's message. */
const AFTER_ERROR_NAME = /(?<=\wError: )/y;

const shownAs = (shape: string): Marked => ({ ...GAP, shape });

/** Gives the function that reads a project's messages into parts. */
export function readerOf(rootDir: string): (message: string) => Part[] {
  const markPaths = pathMarker(rootDir);

  /** Leaves out all but the facts, which a shape lists in braces. */
  function onlyFacts(facts: readonly string[]): Part[] {
    const read = [...new Set(facts)].map((fact): Part[] => [
      ...(/^\w/.test(fact) ? [WORD_EDGE] : []),
      ...readText(fact),
      ...(/\w$/.test(fact) ? [WORD_EDGE] : []),
    ]);
    const distinct = [...new Map(read.map((parts) => [shapeOf(parts), parts])).values()];
    if (!distinct.length) return [GAP];
    return [
      ...distinct.flatMap((parts, at) => [shownAs(at ? ", " : " {"), ...parts]),
      shownAs("}"),
    ];
  }

  function readText(text: string): readonly Part[] {
    const stacked = markAll([text], FRAMES, () => STACK);
    const prose = markAll(stacked, TREE, ([tree]) => [BLANK_LINE, ...onlyFacts(factsInTree(tree))]);
    return markValues(markPaths(markStatuses(prose)));
  }

  function readPayload(payload: string): Part[] {
    const opening = /^(?:\{|\[(?!Object))/.exec(payload)?.[0] ?? "";
    return [unshown(opening), ...onlyFacts(factsIn(payload)), unshown(payload.at(-1)!)];
  }

  return (message) => {
    const text = replaceFrames(message.slice(0, MAX_READ), () => FRAME).replace(LAST_FRAME, FRAME);
    const payloads = payloadsIn(text);
    const texts = [0, ...payloads.map(({ end }) => end)].map((from, at) =>
      readText(text.slice(from, payloads[at]?.start)),
    );
    const isBare = (): boolean =>
      (texts
        .flat()
        .filter((part) => typeof part === "string")
        .join(" ")
        .match(WORD)?.length ?? 0) < MIN_WORDS;
    const data = payloads.map(({ start, end }, at) => {
      const isMessage = (at === 0 && isBare()) || matchAt(AFTER_ERROR_NAME, text, start) === "";
      return (isMessage ? readText : readPayload)(text.slice(start, end));
    });
    const parts = texts.flatMap((one, at) => one.concat(data[at] ?? []));
    return message.length > MAX_READ ? [...parts, GAP] : parts;
  };
}
