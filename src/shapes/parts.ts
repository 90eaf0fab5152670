// A message is read once, into parts. Its shape and the pattern that is advised for it are both
// written from those, so they agree on what is a value and what is a fact.

/** A run of these characters, each written as in a character class. */
export interface Run {
  readonly chars: readonly string[];
}

/** What a pattern is made of: a literal text, a run, or bounded source with texts that it matches. */
export type Piece = string | Run | { readonly source: string; readonly samples: readonly string[] };

export const ANYTHING: Run = { chars: ["\\s", "\\S"] };

export interface Marked {
  readonly text: string;
  /** What a shape has in its place. */
  readonly shape: string;
  /** What a pattern has in its place, if not the text. */
  readonly accepts?: Exclude<Piece, string>;
}

/** A string is text that no rule has marked. It stays, in shapes and in patterns. */
export type Part = string | Marked;

export const GAP: Marked = { text: "", shape: "", accepts: ANYTHING };

/** Text that a pattern asks for, and a shape leaves out. */
export const unshown = (text: string): Marked => ({ text, shape: "" });

/** The same, where it has a few spellings. */
export const fixed = (source: string, ...samples: string[]): Marked => ({
  ...GAP,
  accepts: { source, samples },
});

/** Gives the parts for what was found, or undefined to leave it as text. */
export type Mark = (found: RegExpExecArray) => readonly Part[] | undefined;

/** Marks what a global RegExp finds in the parts that are still text. */
export function markAll(parts: readonly Part[], finds: RegExp, mark: Mark): Part[] {
  const result: Part[] = [];
  for (const part of parts) {
    if (typeof part !== "string") {
      result.push(part);
      continue;
    }
    let position = 0;
    for (let found; (found = finds.exec(part));) {
      const end = finds.lastIndex;
      // What was found may be read with the same RegExp.
      finds.lastIndex = 0;
      const marked = mark(found);
      finds.lastIndex = end;
      if (!marked) continue;
      if (found.index > position) result.push(part.slice(position, found.index));
      for (const one of marked) result.push(one);
      position = end;
    }
    if (position < part.length) result.push(part.slice(position));
  }
  return result;
}

export const shapeOf = (parts: readonly Part[]): string =>
  parts.map((part) => (typeof part === "string" ? part : part.shape)).join("");

/** What a sticky RegExp matches at an index. With a lookbehind, that tests the text before it. */
export function matchAt(sticky: RegExp, text: string, index: number): string | undefined {
  sticky.lastIndex = index;
  return sticky.exec(text)?.[0];
}
