// A browser's call as the first releases wrote it: without stacks, causes and elements. Stored lines
// may hold its shape.

import type { Call } from "../../core/call/call";
import { platform } from "../../platform/platform";
import { isError, isRegExp, kindOf } from "../../support/kinds";
import { withoutColours } from "./text";

const PLACEHOLDER = /%[sdifjoOc%]/g;
const MAX_DEPTH = 2;

function inspect(value: unknown, depth: number): string {
  if (typeof value === "string") return depth ? `'${value}'` : value;
  if (typeof value !== "object" || !value || isRegExp(value) || isError(value))
    return String(value);
  if (depth > MAX_DEPTH) return "[Object]";
  if (Array.isArray(value) || /Map|Set/.test(kindOf(value)))
    return `[ ${[...(value as unknown[])].map((item) => inspect(item, depth + 1)).join(", ")} ]`;
  const parts = Object.entries(value).map(([key, item]) => `${key}: ${inspect(item, depth + 1)}`);
  // A Date or URL has no properties, but it has a text.
  return parts.length ? `{ ${parts.join(", ")} }` : JSON.stringify(value);
}

function format(args: readonly unknown[]): string {
  const [first, ...rest] = args;
  const text = (value: unknown): string => inspect(value, 0);
  if (typeof first !== "string" || !rest.length) return args.map(text).join(" ");
  const filled = first.replace(PLACEHOLDER, (placeholder) => {
    if (placeholder === "%%") return "%";
    if (!rest.length) return placeholder;
    const value = rest.shift();
    return placeholder === "%c"
      ? ""
      : text(placeholder === "%i" ? Math.trunc(value as number) : value);
  });
  return [filled, ...rest.map(text)].join(" ");
}

function withHeading({ level, args }: Call): string {
  if (level !== "assert" && level !== "trace") return format(args);
  const parts =
    level === "trace" ? ["Trace", format(args)] : ["Assertion failed", format(args.slice(1))];
  return parts.filter(Boolean).join(": ");
}

/** Must run during the call, while its arguments are as they were logged. */
export function noteFormerText(call: Call): void {
  if (platform.layOut || call.silent) return;
  try {
    call.occurrence.formerText ??= withoutColours(withHeading(call.redacted));
  } catch {
    // Such a call had no former text.
  }
}
