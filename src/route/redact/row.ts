// A pattern such as /password: '[^']*'/ matches no key and no value, but the two as they are
// written. So keys and values are also written in a row, as a console would and as JSON would.

import { withoutColours } from "../../support/text";
import { MARK, type Patterns, type Span } from "./search";

export interface Cell {
  /** A `word` has no quotes. A `text` is an argument or a part of a format string. */
  readonly kind: "key" | "string" | "word" | "text" | "open" | "close";
  /** What stands between it and the cell before. */
  readonly gap: string;
  readonly text: string;
  /** Whether an open pattern such as /key=\S+/ ends with it, where the match is its own. */
  readonly confines?: boolean;
  /** Hides it, or the part of it that a match covers, which may start before it. An opening bracket stands for all within. */
  readonly hide?: (part?: Span) => void;
}

/** A long row is searched in batches that overlap, and a long value by its two ends. */
const BATCH = 200;
const OVERLAP = 40;
const END_LENGTH = 1_000;
const SPACED = new Map(Object.entries({ ",": ", ", ":": ": ", "=>": " => " }));

interface Notation {
  gap(cell: Cell): string;
  text(cell: Cell, text: string, next?: Cell): string;
}

const AS_CONSOLE: Notation = {
  gap: ({ kind, gap }) => (kind === "close" ? " " : gap && (SPACED.get(gap.trim()) ?? gap)),
  text({ kind }, text, next) {
    if (kind === "open") return `${text} `;
    const quoted = kind === "key" ? next?.gap.includes(">") || /\W/.test(text) : kind === "string";
    return quoted ? `'${text.includes("\n") ? text.replaceAll("\n", "\\n") : text}'` : text;
  },
};
const AS_JSON: Notation = {
  gap: ({ gap }) => (gap === "=>" ? ":" : gap),
  text: ({ kind }, text) => (kind === "key" || kind === "string" ? JSON.stringify(text) : text),
};

const isValue = ({ kind }: Cell): boolean => kind !== "open" && kind !== "close";

function textOf({ kind, text }: Cell): string {
  const isLong = kind !== "text" && text.length > 2 * END_LENGTH;
  const plain = withoutColours(isLong ? text.slice(0, END_LENGTH) + text.slice(-END_LENGTH) : text);
  return plain.includes(MARK) ? plain.replaceAll(MARK, "*".repeat(MARK.length)) : plain;
}

/** Whether a match has nothing to spare, as /Auth.+/ in `["Auth:", "x"]`. Its secret is what follows. */
const isLabel = (text: string, pattern: RegExp): boolean => text.slice(0, -1).search(pattern) < 0;

/** Whether it would take any text around it, as /\S+@\S+/ takes a whole line of JSON for one "@". */
const isStray = (match: string, pattern: RegExp): boolean =>
  `~${match.replace(/["'{}[\],:]/g, "~")}`.search(pattern) === 0 &&
  `~${match}`.search(pattern) === 0;

export class Row {
  private cells: Cell[] = [];

  constructor(private readonly patterns: Patterns) {}

  add(cell: Cell): void {
    if (this.cells.push(cell) < BATCH) return;
    const kept = this.cells.slice(-OVERLAP);
    // For a pattern that reads on to the end of an object.
    this.cells.push(...[..."]}"].map((text): Cell => ({ kind: "close", gap: "", text })));
    this.end();
    this.cells = kept;
  }

  end(): void {
    const { cells } = this;
    this.cells = [];
    if (cells.length < 2 || !cells.some(isValue)) return;
    const texts = cells.map(textOf);
    const allText = cells.every(({ kind }) => kind === "text");
    for (const notation of allText ? [AS_CONSOLE] : [AS_CONSOLE, AS_JSON]) {
      const row = write(cells, texts, notation);
      for (const pattern of this.patterns)
        if (row.search(pattern) >= 0) hideAcross(cells, texts, notation, pattern);
    }
  }
}

/** `places` gets where each cell's text lies in the row. */
function write(cells: Cell[], texts: string[], notation: Notation, places?: Span[]): string {
  let row = "";
  cells.forEach((cell, index) => {
    const written = notation.text(cell, texts[index]!, cells[index + 1]);
    const quote = Number(cell.kind !== "open" && written.length > texts[index]!.length);
    row += notation.gap(cell) + written;
    places?.push([row.length - written.length + quote, row.length - quote]);
  });
  return row;
}

function hideAcross(cells: Cell[], given: string[], notation: Notation, pattern: RegExp): void {
  // A value's own match is replaced where it stands, and must not run on over its neighbours.
  const texts = given.map((text, index) =>
    cells[index]!.confines && text.search(pattern) >= 0 && !isLabel(text, pattern) ? "x" : text,
  );
  const places: Span[] = [];
  const row = write(cells, texts, notation, places);
  const own: boolean[] = [];
  let first = 0;
  for (const { index: from, 0: match } of row.matchAll(pattern)) {
    const to = from + match.length;
    while (places[first] && places[first]![1] <= from) first++;
    let end = first;
    while (match && places[end] && places[end]![0] < to) end++;
    const isOwn = end > first && (own[first] ??= row.slice(...places[first]!).search(pattern) >= 0);
    if (isOwn && end === first + 1) continue;

    const touched = cells.slice(first, end);
    const onlyKeys = touched.every(({ kind }) => kind === "key");
    if ((notation === AS_JSON || onlyKeys) && isStray(match, pattern)) continue;
    let depth = 0;
    for (const [offset, { kind, hide }] of touched.entries()) {
      depth += Number(kind === "open") - Number(kind === "close");
      if (isOwn && touched[0]!.confines && depth < 0) break;
      if ((kind === "key" && !onlyKeys) || (isOwn && !offset && kind !== "text")) continue;
      const [start, stop] = places[first + offset]!;
      const isPart = texts[first + offset] === given[first + offset];
      hide?.(isPart ? [from - start, Math.min(to, stop) - start] : undefined);
    }
  }
}
