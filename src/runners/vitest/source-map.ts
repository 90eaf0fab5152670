// Reads the one thing that we need from a source map. A library for it would be loaded by every
// test file on Node too, where it is of no use.

export interface SourceMap {
  sources: string[];
  mappings: string;
}

type Segment = [column: number, source: number, sourceLine: number, sourceColumn: number];

const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

/** Each digit has five bits of a number, lowest first, and a sixth that says that more follow. */
function numbersIn(text: string): number[] {
  const numbers: number[] = [];
  let [value, shift] = [0, 0];
  for (const character of text) {
    const digit = DIGITS.indexOf(character);
    value += (digit & 31) << shift;
    shift += 5;
    if (digit & 32) continue;
    numbers.push(value & 1 ? -(value >>> 1) : value >>> 1);
    value = shift = 0;
  }
  return numbers;
}

/** Returns the lookup of a place in the generated code. Lines and columns count from 1. */
export function readSourceMap({
  sources,
  mappings,
}: SourceMap): (
  line: number,
  column: number,
) => { source: string; line: number; column: number } | undefined {
  // Every number is stored as its difference from the one before.
  const last: Segment = [0, 0, 0, 0];
  const lines = mappings.split(";").map((line) => {
    last[0] = 0;
    return line.split(",").flatMap((text): Segment[] => {
      const numbers = numbersIn(text).slice(0, 4);
      numbers.forEach((number, index) => (last[index]! += number));
      return numbers.length === 4 ? [[...last]] : [];
    });
  });
  return (line, column) => {
    const segments = lines[line - 1] ?? [];
    const found = segments.findLast(([start]) => start < column) ?? segments[0];
    return found && { source: sources[found[1]] ?? "", line: found[2] + 1, column: found[3] + 1 };
  };
}
