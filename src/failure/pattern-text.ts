import { isRegExp } from "../core/support/kinds";
import { isAsymmetric, isPatternObject } from "../core/pattern/pattern";
import { excerpt } from "../core/support/text";

function sampleOf(pattern: object): unknown {
  return (pattern as { sample?: unknown }).sample;
}

function source(pattern: unknown): string {
  if (typeof pattern === "string") return JSON.stringify(pattern);
  if (Array.isArray(pattern)) return `[${pattern.map(source).join(", ")}]`;
  if (isPatternObject(pattern)) {
    const entries = Object.entries(pattern).filter(([, value]) => value !== undefined);
    return `{ ${entries.map(([key, value]) => `${key}: ${source(value)}`).join(", ")} }`;
  }
  if (isAsymmetric(pattern)) {
    const sample = sampleOf(pattern);
    const name = (pattern as { toString(): string })
      .toString()
      .replace("[object Object]", "matcher");
    return typeof sample === "string" || isRegExp(sample) ? `${name}(${source(sample)})` : name;
  }
  return String(pattern).replace(/\s*\n\s*/g, " ");
}

/** A pattern on one line, much as its author wrote it. */
export function describePattern(pattern: unknown): string {
  return excerpt(source(pattern), 300);
}

/** The plain text that a pattern looks for, as far as it has any. */
export function literalOf(pattern: unknown): string | undefined {
  if (typeof pattern === "string") return pattern;
  if (isRegExp(pattern)) return pattern.source.replace(/^\^|\$$/g, "").replace(/\\(\W)/g, "$1");
  if (isPatternObject(pattern)) return literalOf(pattern.message);
  const inverse = (pattern as { inverse?: boolean } | undefined)?.inverse;
  return isAsymmetric(pattern) && !inverse ? literalOf(sampleOf(pattern)) : undefined;
}
