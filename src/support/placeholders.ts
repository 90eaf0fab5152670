export const PLACEHOLDER = /%[sdifjoOc%]/g;

/** How many of the following arguments a format string consumes. */
export function countPlaceholders(format: unknown): number {
  if (typeof format !== "string") return 0;
  return (format.match(PLACEHOLDER) ?? []).filter((found) => found !== "%%").length;
}

/** A stretch of a format string, and the placeholder that ends it. The last stretch has none. */
interface Stretch {
  readonly text: string;
  readonly start: number;
  readonly placeholder?: string;
}

/** Splits a format string at the placeholders that `count` arguments fill. */
export function stretchesOf(format: string, count: number): Stretch[] {
  const stretches: Stretch[] = [];
  let start = 0;
  for (const { 0: placeholder, index } of format.matchAll(PLACEHOLDER)) {
    if (placeholder === "%%" || stretches.length >= count) continue;
    stretches.push({ text: format.slice(start, index), start, placeholder });
    start = index + placeholder.length;
  }
  return [...stretches, { text: format.slice(start), start }];
}
