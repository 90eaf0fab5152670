import type { Chalk } from "./layout";

/** Colours for a stream, where no runner lends us its own. */
export function terminalColours(stream: { isTTY?: boolean } = process.stderr): Chalk {
  const { NO_COLOR, FORCE_COLOR } = process.env;
  const on = !NO_COLOR && (FORCE_COLOR ? FORCE_COLOR !== "0" : stream.isTTY);
  const style = (start: number, end: number) => (text: string) =>
    on ? `\x1b[${start}m${text}\x1b[${end}m` : text;
  return { bold: style(1, 22), dim: style(2, 22), red: style(31, 39), yellow: style(33, 39) };
}
