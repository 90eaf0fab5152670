// A URL shows itself whole and again in parts: its password, its host, each of its parameters. A
// pattern such as /token=\w+/ matches the whole, and none of the parts that give the secret away.

import { merged, type Search, type Span } from "./search";

const PIECE = /[^/:@?&=#]+/g;

function* piecesOf(text: string, spans: readonly Span[]): Generator<[string, number, boolean]> {
  let next = 0;
  for (const { 0: piece, index } of text.matchAll(PIECE)) {
    while (next < spans.length && spans[next]![1] <= index) next++;
    yield [piece, index, next < spans.length && spans[next]![0] < index + piece.length];
  }
}

const asParameter = (piece: string): string =>
  !/[%+]/.test(piece) ? piece : new URLSearchParams(`_=${piece}`).get("_")!;

/**
 * A search for the parts of a URL, which also finds each piece that a match in `href` touches,
 * and each that holds one once it is decoded.
 */
export function searchInPartsOf(href: string, search: Search): Search {
  const secrets = new Set<string>();
  for (const [piece, , touched] of piecesOf(href, search(href))) {
    const parameter = asParameter(piece);
    if (!touched && (parameter === piece || !search(parameter).length)) continue;
    for (const form of [piece, parameter])
      if (!search(form).length) for (const [one] of piecesOf(form, [])) secrets.add(one);
  }
  if (!secrets.size) return search;
  return (text) => {
    const own = search(text);
    const spans = [...own];
    for (const [piece, index, touched] of piecesOf(text, own))
      if (!touched && secrets.has(piece)) spans.push([index, index + piece.length]);
    return merged(spans);
  };
}
