// A logger fills a message's placeholders by rules of its own, or not at all. So a match that lies
// across a format string and its arguments is taken out of each, and every placeholder keeps its argument.

import { standIn } from "../../core/call/format";
import { isObject, isRecord } from "../../support/kinds";
import { countPlaceholders, PLACEHOLDER, stretchesOf } from "../../support/placeholders";
import { platform } from "../../platform/platform";
import { MARK, merged, replaceSpans, type Search, type Span } from "./search";
import { secretsIn } from "./written";

/** A stretch of the format string, or the argument that fills a placeholder. */
interface Part {
  readonly text: string;
  readonly start: number;
  readonly placeholder?: string;
  readonly index?: number;
}

function filled(placeholder: string, value: unknown): string {
  try {
    return platform.format(placeholder, value);
  } catch {
    return standIn([value]);
  }
}

function partsOf(given: readonly unknown[], args: readonly unknown[], at: number): Part[] {
  const parts: Part[] = [];
  let length = 0;
  const add = (text: string, placeholder?: string, index?: number): void => {
    parts.push({ text, start: length, placeholder, index });
    length += text.length;
  };
  let index = at;
  for (const { text, placeholder } of stretchesOf(given[at] as string, given.length - at - 1)) {
    add(text);
    if (!placeholder) break;
    index++;
    add(
      filled(placeholder, isObject(given[index]) ? args[index] : given[index]),
      placeholder,
      index,
    );
  }
  return parts;
}

/** The spans' shares of a part. Each has its mark in the part where it starts. */
const within = ({ text, start }: Part, spans: readonly Span[]): Span[] =>
  spans
    .filter(([from, to]) => from < start + text.length && to > start)
    .map(([from, to, mark]) => [Math.max(0, from - start), to - start, from < start ? "" : mark]);

/** `args` are `given` with each one redacted by itself. The format string is at `at`. */
export function redactAcrossPlaceholders(
  given: readonly unknown[],
  args: unknown[],
  at: number,
  search: Search,
): void {
  const count = at + 1 < given.length ? countPlaceholders(given[at]) : 0;
  if (!count) return;
  const parts = partsOf(given, args, at);
  const spans = secretsIn(parts.map(({ text }) => text).join(""), search);
  const crosses = (part: Part): boolean =>
    within(part, spans).some(([, to, mark]) => mark === "" || to > part.text.length);

  if (countPlaceholders(args[at]) !== count || parts.some(crosses)) {
    const redacted = parts.map((part) => {
      const { text, placeholder, index } = part;
      const shares = within(part, spans);
      const clean = replaceSpans(text, merged([...shares, ...secretsIn(text, search)]));
      if (index === undefined) return clean;
      if (!crosses(part)) return placeholder;
      // The logger might have left out some of an object's text.
      const isMarked = shares.some(([, , mark]) => mark !== "");
      args[index] = isObject(given[index]) ? MARK.repeat(Number(isMarked)) : clean;
      return "%s";
    });
    args[at] = redacted.join("");
  }
  keepMarksAsText(given, args, at);
}

/** A number that has become the mark would print as NaN. */
export function keepMarksAsText(given: readonly unknown[], args: unknown[], at: number): void {
  if (typeof args[at] !== "string") return;
  let index = at;
  args[at] = args[at].replace(PLACEHOLDER, (found) => {
    if (found === "%%") return found;
    index++;
    return /[dif]/.test(found) && !Object.is(given[index], args[index]) ? "%s" : found;
  });
}

/** A line of a winston child is one object, with the arguments of its message in a list. */
export function redactAcrossSplat(given: unknown, copy: unknown, search: Search): void {
  if (given === copy || !isRecord(given) || !isRecord(copy)) return;
  for (const key of [Symbol.for("splat"), "splat"] as string[]) {
    const [before, after] = [given[key], copy[key]];
    if (!Array.isArray(before) || !Array.isArray(after)) continue;
    const args = [copy.message, ...(after as unknown[])];
    redactAcrossPlaceholders([given.message, ...(before as unknown[])], args, 0, search);
    Object.assign(copy, { message: args[0], [key]: args.slice(1) });
  }
}
