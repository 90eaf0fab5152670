/** Takes the index of a quote, and gives the index after the string that it opens, if it opens one. */
export type StringEnd = (start: number) => number | undefined;

/**
 * Finds the ends of one-line strings of at most `longest` characters, asked for from left to right.
 * A RegExp would read a string that never closes again from each escaped quote in it, as in JSON
 * within JSON that was cut off.
 */
export function stringEndsIn(text: string, longest = Infinity): StringEnd {
  const hopelessBefore = new Map<string, number>();
  return (start) => {
    const quote = text[start]!;
    if (start < (hopelessBefore.get(quote) ?? 0)) return undefined;
    const characters: number[] = [];
    let at = start + 1;
    while (at < text.length && text[at] !== quote && text[at] !== "\n") {
      const escapes = text[at] === "\\";
      if (escapes && "\n\r\u2028\u2029".includes(text[at + 1] ?? "\n")) break;
      characters.push(at);
      at += escapes ? 2 : 1;
    }
    const closed = text[at] === quote;
    if (closed && characters.length <= longest) return at + 1;
    hopelessBefore.set(quote, closed ? characters.at(-longest - 1)! : at);
    return undefined;
  };
}
