import { escapeRegExp, excerpt } from "../../core/support/text";

/** Words, with what an id may have in it, and single other characters. */
const tokensOf = (shape: string): string[] => shape.match(/[\w#-]+|[^]/g) ?? [];
const isWord = (token: string): boolean => /^[\w#-]/.test(token);

/** Where two shapes differ, if only in a few whole words. */
function differingWords(a: readonly string[], b: readonly string[]): number[] | undefined {
  if (a.length !== b.length) return undefined;
  const places = a.flatMap((token, index) => (token === b[index] ? [] : index));
  const few = places.length > 0 && places.length * 2 <= a.filter(isWord).length;
  return few && places.every((index) => isWord(a[index]!) && isWord(b[index]!))
    ? places
    : undefined;
}

/** A RegExp for the word at this place, anchored on the nearest words that stay the same. */
function patternFor(
  tokens: readonly string[],
  index: number,
  differing: readonly number[],
): string {
  const sourceOf = (token: string, at: number): string =>
    differing.includes(at) || token.includes("#")
      ? "\\S+"
      : token === " "
        ? "\\s+"
        : escapeRegExp(token);
  const sources = tokens.map(sourceOf);
  const isAnchor = (token: string, at: number): boolean =>
    /^\w/.test(token) && sources[at] !== "\\S+";
  const start = tokens.findLastIndex((token, at) => at < index && isAnchor(token, at));
  if (start >= 0) return `/(?<=${sources.slice(start, index).join("")})[\\w-]+/`;
  const end = tokens.findIndex((token, at) => at > index && isAnchor(token, at));
  return `/[\\w-]+(?=${sources.slice(index + 1, end + 1).join("")})/`;
}

/** Shows a new shape beside the most similar one that has gone, with the option that joins them. */
export function volatileAdvice(shape: string, gone: readonly string[]): string[] {
  const tokens = tokensOf(shape);
  const [best] = gone
    .flatMap((other) => {
      const places = differingWords(tokens, tokensOf(other));
      return places ? { other, places } : [];
    })
    .sort((a, b) => a.places.length - b.places.length);
  if (!best) return [];

  const { other, places } = best;
  const skipped = Math.max(0, tokens.slice(0, places[0]).join("").length - 50);
  const view = (text: string): string =>
    (skipped ? "…" : "") + excerpt(text.slice(skipped, skipped + 100), 100);
  const marks = tokens
    .map((token, at) => (places.includes(at) ? "^" : " ").repeat(token.length))
    .join("");
  const patterns = new Set(places.map((index) => patternFor(tokens, index, places)));
  return [
    `- ${view(other)}`,
    `+ ${view(shape)}`,
    `  ${view(marks).replace("…", " ").trimEnd()}`,
    "If that part differs from run to run, add this to the baseline's options:",
    `  volatile: [${[...patterns].join(", ")}]`,
  ];
}
