// A logger's serializers and formats may encode a secret, or join it to other text, and then the
// finished line no longer shows a match. So what goes into a logger is redacted too.

import type { Call } from "../../core/call/call";
import { countPlaceholders, PLACEHOLDER } from "../../core/support/placeholders";
import { merged, replaceSpans, type Search, type Span } from "./search";
import { tokensIn } from "./tokens";
import { Walk } from "./walk";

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

/** Keeps each placeholder with its argument. pino's format string may follow its fields. */
function keepPlaceholders(given: readonly unknown[], args: unknown[]): void {
  const at = typeof given[0] === "string" ? 0 : 1;
  const count = at + 1 < given.length ? countPlaceholders(given[at]) : 0;
  if (!count) return;
  // A match that takes a placeholder with it, as /token=\S+/ does, is left for the finished line.
  const format = (countPlaceholders(args[at]) === count ? args[at] : given[at]) as string;
  let index = at;
  args[at] = format.replace(PLACEHOLDER, (found) => {
    if (found === "%%") return found;
    index++;
    // The mark would print as NaN.
    return /[dif]/.test(found) && !Object.is(given[index], args[index]) ? "%s" : found;
  });
}

export function redactLoggerInput(call: Call, search: Search): Call {
  let args = new Walk(search, call.args, "logger").redacted();
  // What still matches lies across a message and its fields, or needs a console's notation.
  const { message } = call.with(args, "log");
  const spans = search(message);
  if (spans.length) args = redactTouched(args, message, spans);
  if (call.hasArgs(args)) return call;
  keepPlaceholders(call.args, args);
  return call.with(args);
}
