import { isRegExp } from "../support/kinds";
import { isAsymmetric, nameOf, sampleOf } from "../core/pattern/asymmetric";
import { isPatternObject } from "../core/pattern/pattern";
import type { CompiledRule } from "../core/pattern/rule";
import { excerpt } from "../support/text";

const MAX_DEPTH = 6;

function source(pattern: unknown, depth = 0): string {
  // The values in `args` may be circular.
  if (depth > MAX_DEPTH) return "…";
  const inner = (value: unknown): string => source(value, depth + 1);
  if (typeof pattern === "string") return JSON.stringify(pattern);
  if (Array.isArray(pattern)) return `[${pattern.map(inner).join(", ")}]`;
  if (isPatternObject(pattern)) {
    const entries = Object.entries(pattern).filter(([, value]) => value !== undefined);
    return `{ ${entries.map(([key, value]) => `${key}: ${inner(value)}`).join(", ")} }`;
  }
  if (isAsymmetric(pattern)) {
    const sample = sampleOf(pattern);
    const given = typeof sample === "function" ? sample.name : inner(sample);
    return nameOf(pattern) + (sample === undefined ? "" : `(${given})`);
  }
  return String(pattern).replace(/\s+/g, (space) => (space.includes("\n") ? " " : space));
}

/** A pattern on one line, much as its author wrote it. */
export function describePattern(pattern: unknown): string {
  return excerpt(source(pattern), 300);
}

export function describeRule({ index, match }: CompiledRule): string {
  return `rules[${index}] (${describePattern(match)})`;
}

/** The plain text that a pattern looks for, as far as it has any. */
export function literalOf(pattern: unknown): string | undefined {
  if (typeof pattern === "string") return pattern;
  if (isRegExp(pattern)) return pattern.source.replace(/^\^|\$$/g, "").replace(/\\(\W)/g, "$1");
  if (isPatternObject(pattern)) return literalOf(pattern.message);
  const inverse = (pattern as { inverse?: boolean } | undefined)?.inverse;
  return isAsymmetric(pattern) && !inverse ? literalOf(sampleOf(pattern)) : undefined;
}
