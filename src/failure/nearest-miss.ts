import type { Call } from "../core/call/call";
import type { Matcher } from "../core/pattern/pattern";
import { visible } from "../support/text";
import { argumentMiss } from "./argument-miss";
import { fold, nearestCall } from "./call-list";
import { literalOf } from "./pattern-text";

// The search is quadratic, so it is bounded in every direction.
const MAX_CANDIDATES = 100;
const MAX_WANTED = 200;
const MAX_SEARCHED = 1000;

// Not in a RegExp literal: V8 would expand these classes each time that it parses the file.
const LETTER = "[\\p{L}\\p{N}]";

export interface Palette {
  expected(text: string): string;
  received(text: string): string;
}

export const PLAIN: Palette = { expected: (text) => text, received: (text) => text };

interface Stretch {
  distance: number;
  start: number;
}

/** The part of `text` that takes the fewest edits to become `wanted`. */
function closestPart(wanted: string, text: string): Stretch & { end: number } {
  let row = Array.from({ length: text.length + 1 }, (_, start): Stretch => ({
    distance: 0,
    start,
  }));
  for (let i = 0; i < wanted.length; i++) {
    const next: Stretch[] = [{ distance: i + 1, start: 0 }];
    for (let j = 0; j < text.length; j++) {
      const diagonal = row[j]!;
      const gap = row[j + 1]!.distance < next[j]!.distance ? row[j + 1]! : next[j]!;
      const replaced = diagonal.distance + (wanted[i] === text[j] ? 0 : 1);
      next.push(
        replaced <= gap.distance + 1
          ? { distance: replaced, start: diagonal.start }
          : { distance: gap.distance + 1, start: gap.start },
      );
    }
    row = next;
  }
  const distance = Math.min(...row.map((stretch) => stretch.distance));
  const end = row.findLastIndex((stretch) => stretch.distance === distance);
  return { ...row[end]!, end };
}

const oneLine = (text: string): string => visible(text).replaceAll("\n", "↵");
const words = (text: string): string[] => text.match(new RegExp(`${LETTER}+|[^]`, "gu")) ?? [];

/** Two lines and a row of carets under the words that differ. */
function diff(wanted: string, found: string, palette: Palette): string[] {
  const [left, right] = [words(wanted), words(found)];
  let head = "";
  for (; left.length && left[0] === right[0]; right.shift()) head += left.shift();
  for (; left.length && left.at(-1) === right.at(-1); right.pop()) left.pop();
  return [
    `  ${palette.expected(`- ${wanted}`)}`,
    `  ${palette.received(`+ ${found}`)}`,
    `    ${" ".repeat(head.length)}${"^".repeat(right.join("").length || 1)}`,
  ];
}

function whyNot(matcher: Matcher, call: Call): string {
  const key = matcher.failingKeys?.(call)[0] ?? "message";
  if (key === "level") return `its level is "${call.level}"`;
  if (key === "message") return "the pattern as a whole does not match it";
  return key === "group" ? "it is not in that group" : `its stack does not satisfy "${key}"`;
}

/** Explains how the most similar call differs from the pattern. Empty where none is similar. */
export function nearestMiss(matcher: Matcher, calls: readonly Call[], palette: Palette): string[] {
  const byArgs = argumentMiss(matcher, calls);
  if (byArgs.length) return byArgs;
  const wanted = oneLine(literalOf(matcher.pattern)?.slice(0, MAX_WANTED) ?? "");
  if (!wanted) return [];
  const [best] = fold(calls)
    .slice(0, MAX_CANDIDATES)
    .map(([call]) => {
      const text = oneLine(call!.messageWithoutFrames.slice(0, MAX_SEARCHED));
      return { call: call!, text, ...closestPart(wanted, text) };
    })
    .sort((a, b) => a.distance - b.distance);
  if (!best || best.distance > wanted.length / 2) return [];

  const { call, text, start, end } = best;
  const subject = nearestCall(call);
  if (best.distance === 0) return [`${subject} has that text, but ${whyNot(matcher, call)}.`];
  const before = new RegExp(`(?<!${LETTER})${LETTER}*$`, "u").exec(text.slice(0, start))![0];
  const after = new RegExp(`^${LETTER}*`, "u").exec(text.slice(end))![0];
  const found = before + text.slice(start, end) + after;
  return [`${subject} differs:`, ...diff(wanted, found, palette)];
}
