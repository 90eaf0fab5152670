import { isPlain } from "../../support/kinds";

/**
 * Whether options or patterns may need a call's place at once: to test its frames, or to print it.
 * They have not been checked yet, so they may be anything.
 */
export function asksForPlaces(value: unknown): boolean {
  if (Array.isArray(value)) return value.some(asksForPlaces);
  if (!isPlain(value)) return typeof value === "function";
  const { from, via, keep, print, rules, match, message } = value;
  return (
    Boolean(from || via || keep) ||
    print === "always" ||
    [rules, match, message].some(asksForPlaces)
  );
}
