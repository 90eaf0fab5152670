// A logger's serializers and formats may encode a secret, or join it to other text, and then the
// finished line no longer shows a match. So what goes into a logger is redacted too.

import type { Call } from "../../core/call/call";
import { isError } from "../../support/kinds";
import { keepMarksAsText, redactAcrossPlaceholders, redactAcrossSplat } from "./format-string";
import { merged, replaceSpans, type Search, type Span } from "./search";
import { tokensIn } from "./tokens";
import { Walk } from "./walk";

/** Redacts the values that `spans` touch in `text`, which is how a console would print `args`. */
function redactTouched(args: readonly unknown[], text: string, spans: Span[]): unknown[] {
  /** The spans' shares of a value that is printed as it stands. */
  const sharesOf = (own: string): Span[] =>
    merged(
      spans.flatMap(([start, end]): Span[] => {
        const at = text.indexOf(own, start - own.length + 1);
        return own && at >= 0 && at < end ? [[Math.max(0, start - at), end - at]] : [];
      }),
    );
  const touched = new Map<string, Span[]>();
  let next = 0;
  for (const { start, end, value, isKey } of tokensIn(text)) {
    while (next < spans.length && spans[next]![1] <= start) next++;
    if (value && !isKey && next < spans.length && spans[next]![0] < end)
      touched.set(value, [[0, value.length]]);
  }
  for (const { message, stack } of args.filter(isError))
    for (const own of [message, stack]) touched.set(String(own), sharesOf(String(own)));

  return new Walk((value) => touched.get(value) ?? [], args, "logger").redacted().map((arg) => {
    const shares = typeof arg === "string" || typeof arg === "number" ? sharesOf(String(arg)) : [];
    return shares.length ? replaceSpans(String(arg), shares) : arg;
  });
}

export function redactLoggerInput(call: Call, search: Search, isHooked: boolean): Call {
  const given = call.args;
  let args = new Walk(search, given, "logger").redacted();
  // pino's format string may follow its fields.
  const at = typeof given[0] === "string" ? 0 : 1;
  redactAcrossPlaceholders(given, args, at, search);
  redactAcrossSplat(given[0], args[0], search);
  // What still matches lies across a message and its fields, or needs a console's notation.
  const { message } = call.with(args, "log");
  const spans = search(message);
  if (spans.length) args = redactTouched(args, message, spans);
  if (isHooked) args = new Walk(search, args, "serializer").redacted();
  if (call.hasArgs(args)) return call;
  keepMarksAsText(given, args, at);
  return call.with(args);
}
