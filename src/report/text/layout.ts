import { visible } from "../../support/text";

export type Chalk = Record<"bold" | "dim" | "red" | "yellow", (text: string) => string>;

export const colourOf = (level: string, chalk: Chalk): Chalk["bold"] =>
  level === "error" ? chalk.red : level === "warn" ? chalk.yellow : chalk.bold;

export interface Screen {
  readonly chalk: Chalk;
  readonly width: number;
}

/** A list that may be cut short. Its head and foot always show. */
export interface Section {
  readonly head?: readonly string[];
  readonly size: number;
  /** The lines of one item. They are made only for the items that may show. */
  item(index: number): readonly string[];
  /** The line that counts the items from this one on. */
  rest(index: number): string;
  readonly foot?: readonly string[];
}

export function sectionOf<T>(
  items: readonly T[],
  item: (one: T, index: number) => readonly string[],
  rest: (left: readonly T[]) => string,
  frame: Pick<Section, "head" | "foot"> = {},
): Section {
  return {
    ...frame,
    size: items.length,
    item: (index) => item(items[index]!, index),
    rest: (index) => `  … and ${rest(items.slice(index))}`,
  };
}

export const fixed = (lines: readonly string[]): Section =>
  sectionOf(
    [],
    () => [],
    () => "",
    { head: lines },
  );

/** Most East Asian characters and emoji take two columns. */
const columnsOf = (character: string): number =>
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60\u{1f300}-\u{3ffff}]/u.test(
    character,
  )
    ? 2
    : 1;

/** A user's text, made safe, on one line of at most this many columns. */
export function cut(text: string, width: number): string {
  const characters = [...visible(text.slice(0, 2 * width + 2)).replace(/[\t\n]/g, " ")];
  let used = 0;
  const fitting = characters.filter((character) => (used += columnsOf(character)) < width);
  return used <= width ? characters.join("") : `${fitting.join("")}…`;
}

/** Lays sections out in about so many lines. They take turns, so that each shows its first items. */
export function layOut(sections: readonly Section[], budget: number): string {
  const filled = sections
    .filter(({ head, size, foot }) => head?.length || size || foot?.length)
    .map((section) => ({ section, lines: [] as string[], shown: 0 }));
  // Each has a blank line before it, and keeps one for the line that counts the rest.
  let left = filled.reduce(
    (lines, { section: { head = [], foot = [], size } }) =>
      lines - head.length - foot.length - (size ? 2 : 1),
    budget,
  );
  for (let growing = filled; growing.length;) {
    growing = growing.filter((one) => {
      if (one.shown === one.section.size) return false;
      const lines = one.section.item(one.shown);
      const cost = lines.length - Number(one.shown + 1 === one.section.size);
      if (cost > left) return false;
      left -= cost;
      one.lines.push(...lines);
      one.shown++;
      return true;
    });
  }
  return filled
    .map(({ section, lines, shown }) => {
      const rest = shown < section.size ? [section.rest(shown)] : [];
      return [...(section.head ?? []), ...lines, ...rest, ...(section.foot ?? [])].join("\n");
    })
    .join("\n\n");
}
