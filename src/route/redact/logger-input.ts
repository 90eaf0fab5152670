// A logger's serializers and formats may encode a secret, or join it to other text, and then the
// finished line no longer shows a match. So what goes into a logger is redacted too.

import type { Call } from "../../core/call/call";
import { isRecord } from "../../core/support/kinds";
import { countPlaceholders, PLACEHOLDER } from "../../core/support/placeholders";
import { MARK, merged, replaceSpans, type Search, type Span } from "./search";
import { tokensIn } from "./tokens";
import { Walk } from "./walk";
import { secretsIn } from "./written";

/** Redacts the values that `spans` touch in `text`, which is how a console would print `args`. */
function redactTouched(args: readonly unknown[], text: string, spans: Span[]): unknown[] {
  const touched = new Set<string>();
  let next = 0;
  for (const { start, end, value, isKey } of tokensIn(text)) {
    while (next < spans.length && spans[next]![1] <= start) next++;
    if (!isKey && next < spans.length && spans[next]![0] < end) touched.add(value);
  }
  const isTouched: Search = (value) => (value && touched.has(value) ? [[0, value.length]] : []);
  return new Walk(isTouched, args, "logger").redacted().map((arg) => {
    if (typeof arg !== "string" && typeof arg !== "number") return arg;
    const own = String(arg);
    const parts = spans.flatMap(([start, end]): Span[] => {
      const at = text.indexOf(own, start - own.length + 1);
      return at >= 0 && at < end ? [[Math.max(0, start - at), end - at]] : [];
    });
    return parts.length ? replaceSpans(own, merged(parts)) : arg;
  });
}

/**
 * Keeps each placeholder with its argument, in `args`, whose format string is at `at`. Where a match
 * takes one, as /token=\S+/ does, it stays behind the mark and its argument is emptied.
 */
function keepPlaceholders(
  given: readonly unknown[],
  args: unknown[],
  at: number,
  search: Search,
): void {
  const count = at + 1 < given.length ? countPlaceholders(given[at]) : 0;
  if (!count) return;
  let index = at;
  if (countPlaceholders(args[at]) !== count) {
    const format = given[at] as string;
    const spans = secretsIn(format, search);
    for (const { 0: found, index: start } of format.matchAll(PLACEHOLDER)) {
      if (found === "%%" || ++index >= args.length) continue;
      const span = spans.find(([from, to]) => from < start + 2 && to > start);
      if (!span) continue;
      span.splice(
        0,
        3,
        Math.min(span[0], start),
        Math.max(span[1], start + 2),
        `${span[2] ?? MARK}%s`,
      );
      args[index] = "";
    }
    args[at] = replaceSpans(format, spans);
  }
  index = at;
  args[at] = (args[at] as string).replace(PLACEHOLDER, (found) => {
    if (found === "%%") return found;
    index++;
    // The mark would print as NaN.
    return /[dif]/.test(found) && !Object.is(given[index], args[index]) ? "%s" : found;
  });
}

/** A line of a winston child is one object, with the arguments of its message in a list. */
function keepSplat(given: unknown, copy: unknown, search: Search): void {
  if (given === copy || !isRecord(given) || !isRecord(copy)) return;
  for (const key of [Symbol.for("splat"), "splat"] as string[]) {
    const [before, after] = [given[key], copy[key]];
    if (!Array.isArray(before) || !Array.isArray(after)) continue;
    const args = [copy.message, ...(after as unknown[])];
    keepPlaceholders([given.message, ...(before as unknown[])], args, 0, search);
    Object.assign(copy, { message: args[0], [key]: args.slice(1) });
  }
}

export function redactLoggerInput(call: Call, search: Search, isHooked: boolean): Call {
  let args = new Walk(search, call.args, "logger").redacted();
  // What still matches lies across a message and its fields, or needs a console's notation.
  const { message } = call.with(args, "log");
  const spans = search(message);
  if (spans.length) args = redactTouched(args, message, spans);
  if (isHooked) args = new Walk(search, args, "serializer").redacted();
  if (call.hasArgs(args)) return call;
  // pino's format string may follow its fields.
  keepPlaceholders(call.args, args, typeof call.args[0] === "string" ? 0 : 1, search);
  keepSplat(call.args[0], args[0], search);
  return call.with(args);
}
