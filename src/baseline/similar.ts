// Helps with a message whose id the shapes do not know, and which is therefore new in every run.

import { isRandomId } from "../shapes/ids";
import { DIGEST, reshaperOf } from "../shapes/shaper";
import { escapeRegExp, excerpt } from "../support/text";

/** How many tokens on each side of an id tie a RegExp to its message. */
const CONTEXT = 8;

/** Words, with what an id may have in it, and single other characters. */
const tokensOf = (shape: string): string[] => shape.replace(DIGEST, "").match(/[\w#-]+|[^]/g) ?? [];
const isWord = (token: string): boolean => /^[\w#-]/.test(token);

/** A known shape that differs from a new one only in a few whole words. */
interface Likeness {
  readonly known: string;
  readonly places: readonly number[];
  /** The differing words of both. */
  readonly words: readonly string[];
}

interface Evidence {
  /** What was logged, or its start. */
  readonly message?: string;
  /** Whether the known shapes have gone, and are not merely still to come. */
  readonly gone?: boolean;
}

function likeness(tokens: readonly string[], known: string): Likeness | undefined {
  const others = tokensOf(known);
  if (tokens.length !== others.length) return undefined;
  const places = tokens.flatMap((token, at) => (token === others[at] ? [] : at));
  const words = places.flatMap((at) => [tokens[at]!, others[at]!]);
  const few = places.length > 0 && places.length * 2 <= tokens.filter(isWord).length;
  return few && words.every(isWord) ? { known, places, words } : undefined;
}

/** A RegExp for the id at this place, between the words around it that stay the same. */
function patternFor(tokens: readonly string[], place: number, { places }: Likeness): RegExp {
  const varies = (token: string, at: number): boolean => places.includes(at) || token.includes("#");
  const previous = tokens.findLastIndex((token, at) => at < place && varies(token, at));
  const next = tokens.findIndex((token, at) => at > place && varies(token, at));
  const source = (start: number, end: number): string =>
    escapeRegExp(tokens.slice(start, end).join("")).replaceAll(" ", "\\s");
  const before = source(Math.max(previous + 1, place - CONTEXT), place);
  const after = source(place + 1, Math.min(next < 0 ? Infinity : next, place + 1 + CONTEXT));
  return new RegExp(
    `${before ? `(?<=${before})` : "(?<![\\w-])"}[\\w-]{5,40}${after && `(?=${after})`}`,
  );
}

/** The RegExps that make the two shapes one and take out nothing but their ids, if there are such. */
function surePatterns(shape: string, similar: Likeness, message: string): RegExp[] | undefined {
  const { known, places, words } = similar;
  // The digest of a stored shape that was cut cannot be made anew.
  if (!words.every((word) => word === "#" || isRandomId(word)) || DIGEST.test(known))
    return undefined;
  const tokens = tokensOf(shape);
  const patterns = places.map((place) => patternFor(tokens, place, similar));
  const findsItsId = (pattern: RegExp, index: number): boolean =>
    /[a-z]{2}/i.test(pattern.source) &&
    message.match(new RegExp(pattern, "g"))?.join() === tokens[places[index]!];
  const reshape = (stored: string): string | undefined => reshaperOf(patterns)(stored).at(-1);
  const works = patterns.every(findsItsId) && reshape(known) === reshape(shape);
  return works ? patterns : undefined;
}

function difference(shape: string, { known, places }: Likeness): string[] {
  const tokens = tokensOf(shape);
  const skipped = Math.max(0, tokens.slice(0, places[0]).join("").length - 50);
  const view = (text: string): string =>
    (skipped ? "…" : "") + excerpt(text.slice(skipped, skipped + 100), 100);
  const marks = tokens
    .map((token, at) => (places.includes(at) ? "^" : " ").repeat(token.length))
    .join("");
  return [`- ${view(known)}`, `+ ${view(shape)}`, `  ${view(marks).replace("…", " ").trimEnd()}`];
}

/** Shows a new shape beside a known one that may be the same message, and how to join them. */
export function volatileAdvice(
  shape: string,
  known: readonly string[],
  { message = shape, gone = false }: Evidence = {},
): string[] {
  const tokens = tokensOf(shape);
  const [best] = known
    .flatMap((other) => likeness(tokens, other) ?? [])
    // Two names are two messages, unless one has taken the other's place.
    .filter(({ words }) => gone || words.some(isRandomId))
    .sort((a, b) => a.places.length - b.places.length);
  if (!best) return [];

  const patterns = surePatterns(shape, best, message);
  const opening = "If that part differs from run to run,";
  return [
    ...difference(shape, best),
    ...(patterns
      ? [`${opening} add this to the baseline's options:`, `  volatile: [${patterns.join(", ")}]`]
      : [`${opening} match it with the baseline's volatile option, and update.`]),
  ];
}
