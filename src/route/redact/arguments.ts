// Redacts the arguments of one call. A match may lie across them, and across a format string and
// what fills it. It is taken out of each part, so that every placeholder keeps its argument.

import { isObject, isRecord } from "../../support/kinds";
import { countPlaceholders, stretchesOf } from "../../support/placeholders";
import { MARK, type Patterns, replaceMatches, type Span } from "./search";
import type { Walk } from "./walk";

export const SPLAT = Symbol.for("splat");

interface Layout {
  /** The index of the argument that may be a format string. */
  readonly formatAt: number;
  /** A logger writes its arguments apart, and its fields must stay an object. */
  readonly forLogger: boolean;
}

export function redactArguments(
  args: readonly unknown[],
  walk: Walk,
  patterns: Patterns,
  { formatAt, forLogger }: Layout,
): unknown[] {
  /** Each returns a function that gives the redacted part, once the walk has finished. */
  const addText = (value: unknown, gap: string, isLast: boolean): (() => unknown) => {
    const text = String(value);
    const spans: Span[] = [];
    const hide = (part: Span = [0, text.length]): void => void (text && spans.push(part));
    walk.row.add({ kind: "text", gap, text, hide, confines: forLogger && isLast });
    return () => {
      if (!spans.length) return walk.primitive(value);
      const own = spans.map(([start, end]): Span => [Math.max(0, start), end]);
      // One match has one mark, in the part where it starts.
      const skipped = !gap && spans[0]![0] < 0 && text[0] !== "\x1b" ? MARK.length : 0;
      return walk.primitive(replaceMatches(text, patterns, own).slice(skipped));
    };
  };
  const add = (value: unknown, gap: string, placeholder = ""): (() => unknown) => {
    // A style is not printed, and would part the halves of a secret.
    if (placeholder === "%c" && !isObject(value)) return () => walk.primitive(value);
    const listed = /[oOj]/.test(placeholder);
    if (!isObject(value) && !listed) return addText(value, gap, !placeholder);
    const place = { value, listed };
    walk.add(place, gap, forLogger && !placeholder);
    return () => copyOf(place.value);
  };

  const parts: (() => unknown)[] = [];
  while (parts.length < args.length) {
    const at = parts.length;
    const [value, gap] = [args[at], at ? " " : ""];
    if (at !== formatAt || typeof value !== "string") {
      parts.push(add(value, gap));
      continue;
    }
    parts.push(() => format.map((piece) => piece()).join(""));
    const stretches = stretchesOf(value, args.length - at - 1);
    const format = stretches.flatMap(({ text, start, placeholder }) => {
      const stretch = addText(text, start ? "" : gap, stretches.length === 1);
      if (!placeholder) return [stretch];
      const given = args[parts.length];
      const filling = add(given, "", placeholder);
      parts.push(filling);
      // A number that has become the mark would print as NaN.
      const isText = (): boolean => /[dif]/.test(placeholder) && !Object.is(filling(), given);
      return [stretch, () => (isText() ? "%s" : placeholder)];
    });
  }
  const copyOf = walk.finish();
  return parts.map((part) => part());
}

/** winston may hold a line as one object, with the arguments of its message in a list. */
export function withSplatRedacted(info: unknown, redact: (args: unknown[]) => unknown[]): unknown {
  if (!isRecord(info)) return info;
  const key = (SPLAT in info ? SPLAT : "splat") as string;
  if (!Array.isArray(info[key]) || !countPlaceholders(info.message)) return info;
  const given = [info.message, ...(info[key] as unknown[])];
  const clean = redact(given);
  const isSame = clean.every((one, index) => Object.is(one, given[index]));
  return isSame ? info : { ...info, message: clean[0], [key]: clean.slice(1) };
}
