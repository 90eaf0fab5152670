import type { Call } from "../core/call/call";
import { isRegExp, toList } from "../core/support/kinds";
import { compileText, type TextPattern } from "../core/pattern/pattern";
import { countPlaceholders } from "../core/support/placeholders";
import { type RouteOptions, WHERE } from "./options";
import { rewriteStrings } from "./rewrite-strings";

const MARK = "[REDACTED]";

export interface Redactor {
  text(text: string): string;
  call(call: Call): Call;
}

function toGlobalRegExp(pattern: TextPattern): RegExp {
  compileText(`${WHERE}: redact`, pattern);
  return isRegExp(pattern)
    ? new RegExp(pattern.source, `${pattern.flags.replace(/[gy]/g, "")}g`)
    : new RegExp(pattern.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"), "g");
}

/** All patterns see the original text, so that one match cannot hide part of another. */
function redactText(text: string, patterns: readonly RegExp[]): string {
  const matches = patterns
    .flatMap((pattern) => [...text.matchAll(pattern)])
    .filter((match) => match[0] !== "")
    .sort((a, b) => a.index - b.index);
  let result = "";
  let end = 0;
  for (const { index, 0: match } of matches) {
    if (index >= end) result += text.slice(end, index) + MARK;
    end = Math.max(end, index + match.length);
  }
  return result + text.slice(end);
}

export function redactorOf({ redact = [] }: RouteOptions): Redactor {
  const patterns = toList(redact).map(toGlobalRegExp);
  const text = (value: string): string => redactText(value, patterns);
  const remaining = (value: string): string => value.split(MARK).map(text).join(MARK);

  const redactArgs = (call: Call): Call => {
    const args = rewriteStrings(call.args, text);
    if (args === call.args) return call;
    if (call.stateful) return call.with(args, call.level, text(call.text));
    const at = call.level === "assert" ? 1 : 0;
    if (countPlaceholders(args[at]) === countPlaceholders(call.args[at])) return call.with(args);
    // The match took a placeholder with it, as /token=\S+/ does in "token=%s". Fill them in first.
    return call.withText(text(call.with(args.with(at, call.args[at])).message));
  };

  return {
    text,
    call(call) {
      if (!patterns.length) return call;
      try {
        const redacted = redactArgs(call);
        // A match may show only in the printed text: across arguments, in a number or in a URL.
        const { message } = redacted;
        const clean = remaining(message);
        if (!redacted.garbled) return clean === message ? redacted : redacted.withText(clean);
      } catch {
        // An object could not be walked. Its text can still be redacted.
      }
      return call.withText(text(call.message));
    },
  };
}
