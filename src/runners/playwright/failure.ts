/** The HTML report shows this many columns of an error, and does not wrap the rest. */
const WIDTH = 110;

/** Code to paste stays on one line. */
const CODE = /^ +(await |\{ match)/;

function wrapLine(line: string): string {
  const indent = /^ {2}(?:\S+(?: ×\d+)? {2})? */.exec(line)?.[0].length;
  if (line.length <= WIDTH || CODE.test(line)) return line;
  if (!indent) return line.replace(/: (?=\{ match)/, ":\n  ");
  const rows = [line.slice(0, indent)];
  // Playwright takes a line that ends in a place for a frame.
  for (const word of line.slice(indent).split(/(?= )(?<!:\d{1,9}| on)/)) {
    const row = rows.at(-1)!;
    if (row.length + word.length <= WIDTH || row.length <= indent + 2)
      rows.push(rows.pop()! + word);
    else rows.push(`${" ".repeat(indent)}↪${word}`);
  }
  return rows.join("\n");
}

/** Playwright opens the file of each frame, so a frame must not be at an address. */
const isAtAddress = (line: string): boolean => /^ +at (?:.* \()?[a-z][\w+-]+:\D/.test(line);

/** Fits a failure for Playwright. Long lines break: a call's at its spaces, and advice before its rule. */
export function fitFailure(error: unknown): void {
  if (!(error instanceof Error)) return;
  const wrapped = error.message.split("\n").map(wrapLine).join("\n");
  // It joins the message to each line of the stack that could be a frame, as a logged Error's are.
  const lines = error.stack?.replace(error.message, () => wrapped.split("\n")[0]!).split("\n");
  error.stack = lines?.filter((line) => !isAtAddress(line)).join("\n");
  error.message = wrapped;
}
