export const PLACEHOLDER = /%[sdifjoOc%]/g;

/** How many of the following arguments a format string consumes. */
export function countPlaceholders(format: unknown): number {
  if (typeof format !== "string") return 0;
  return (format.match(PLACEHOLDER) ?? []).filter((found) => found !== "%%").length;
}
