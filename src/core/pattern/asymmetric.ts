/** Such as `expect.stringMatching(/key/)`. */
export interface AsymmetricMatcher {
  asymmetricMatch(other: unknown): boolean;
}

export function isAsymmetric(value: unknown): value is AsymmetricMatcher {
  return typeof (value as AsymmetricMatcher | undefined)?.asymmetricMatch === "function";
}

/** What the matcher was made with, as Jest and Vitest keep it. */
export function sampleOf(matcher: AsymmetricMatcher): unknown {
  return (matcher as { sample?: unknown }).sample;
}

/** What Jest and Vitest call it, such as `ObjectContaining`. */
export function nameOf(matcher: AsymmetricMatcher): string {
  const name = (matcher as { toString?: () => string }).toString?.() ?? "matcher";
  return name.replace("[object Object]", "matcher");
}

/** Whether it is one of the runners' own that are known to accept no string at all. */
export function rejectsAllText(matcher: AsymmetricMatcher): boolean {
  const name = nameOf(matcher).replace("Not", "");
  if (!/^(?:Any|ArrayContaining|ArrayOf|NumberCloseTo|ObjectContaining)$/.test(name)) return false;
  // Some versions look for an object's keys in a string too, so one with a length may fit.
  const length = (sampleOf(matcher) as { length?: unknown } | null)?.length;
  const asksLength = name === "ObjectContaining" && length !== undefined;
  return !asksLength && !matcher.asymmetricMatch("text");
}
