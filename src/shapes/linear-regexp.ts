// Joins pieces into a RegExp that takes linear time on any text, since users paste it.
//
// A RegExp backtracks without bound where two wildcards can both take all that lies from one to the
// other. Two such wildcards become one. Wildcards for any text always can, so there is only one in
// a row: what lies between two of them is looked for by a lookahead.

import { escapeRegExp, visible } from "../support/text";
import { ANYTHING, type Piece, type Run } from "./parts";

const ANY_SOURCE = "[^]*";
/** Enough characters to tell whether two classes overlap. */
const PROBES = Array.from({ length: 127 }, (_, code) => String.fromCharCode(code));
const IN_WORD = /^(?:\\d|\w-\w|\w)$/;

export const isRun = (piece: Piece): piece is Run => typeof piece === "object" && "chars" in piece;

function classOf({ chars }: Run): string {
  if (chars.length === 1 && /^\\[dwsS]$/.test(chars[0]!)) return chars[0]!;
  return `[${chars.filter((one) => one !== "-").join("")}${chars.includes("-") ? "-" : ""}]`;
}

const without = (run: Run, text: string): string => text.replace(new RegExp(classOf(run), "g"), "");

function inClass(character: string): string {
  if (character !== " " && /\s/.test(character)) return "\\s";
  return "\\]^".includes(character) ? `\\${character}` : visible(character);
}

/** A run of these characters, and of the others that a text has. */
export function runOf(chars: readonly string[], text = ""): Run {
  const others = [...new Set(without({ chars }, text).split(""))].map(inClass);
  const all = new Set([...chars, ...others]);
  if (all.has("\\S")) return all.has("\\s") || all.has(" ") ? ANYTHING : { chars: ["\\S"] };
  return { chars: [...all].filter((one) => !all.has("\\w") || !IN_WORD.test(one)) };
}

export function sourceOf(piece: Piece): string {
  if (typeof piece === "string") return visible(escapeRegExp(piece));
  if (piece === ANYTHING) return ANY_SOURCE;
  return isRun(piece) ? `${classOf(piece)}+` : piece.source;
}

function samplesOf(piece: Piece): readonly string[] {
  if (typeof piece === "string") return [piece];
  return isRun(piece)
    ? [...PROBES, ...piece.chars].filter((one) => !without(piece, one))
    : piece.samples;
}

const canTake = (runs: readonly Run[], piece: Piece): boolean =>
  samplesOf(piece).some((sample) => runs.every((run) => !without(run, sample)));

function append(pieces: Piece[], last: Piece): void {
  for (let at = pieces.length - 1; isRun(last) && at >= 0 && canTake([last], pieces[at]!); at--) {
    const [first, ...between] = pieces.slice(at) as [Piece, ...Piece[]];
    if (first === ANYTHING && last === ANYTHING && between.length) break;
    if (!isRun(first) || !between.every((piece) => canTake([first, last], piece))) continue;
    const joined = [...pieces.splice(at), last];
    const text = joined.flatMap((piece) => (isRun(piece) ? [] : samplesOf(piece))).join("");
    return append(
      pieces,
      runOf(
        joined.filter(isRun).flatMap(({ chars }) => chars),
        text,
      ),
    );
  }
  pieces.push(last);
}

/** A RegExp for the whole of a text that is made of these pieces. */
export function regExpOf(pieces: readonly Piece[]): RegExp {
  const safe: Piece[] = [];
  for (const piece of pieces) append(safe, piece);
  const [head, ...rest] = safe.map(sourceOf).join("").split(ANY_SOURCE);
  const tail = rest.pop();
  const lookaheads = [...new Set(rest)].map((middle) => `(?=${ANY_SOURCE}${middle})`).join("");
  return new RegExp(`^${head}${lookaheads}${tail === undefined ? "" : ANY_SOURCE + tail}$`);
}
