import { isSilenced } from "../../core/intercept/jest-console";
import { type LogEntry, render } from "../held-lines";

/** The private parts of Jest's consoles. Only the verbose and silent ones have `_formatBuffer`. */
export interface JestConsole {
  _buffer?: LogEntry[];
  _formatBuffer?: unknown;
  _groupDepth?: number;
  _stdout?: { write(text: string): unknown };
  getBuffer?(): LogEntry[] | undefined;
}

export function writeToStderr(target: JestConsole, entries: readonly LogEntry[]): void {
  if (entries.length && !isSilenced(target)) process.stderr.write(`${render(entries)}\n`);
}

/** Prints entries as that console would have, but with their own origins. */
export function writeEntries(target: JestConsole, entries: readonly LogEntry[]): void {
  if (isSilenced(target)) return;
  const { _buffer: buffer, _formatBuffer: verbose, _stdout: stdout } = target;
  if (Array.isArray(buffer)) for (const entry of entries) buffer.push(entry);
  if (verbose && stdout) stdout.write(`${render(entries)}\n`);
  else if (!Array.isArray(buffer)) writeToStderr(target, entries);
}
