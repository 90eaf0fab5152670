import { isSilenced } from "../../core/intercept/jest-console";
import { type LogEntry, render } from "../../failure/held-lines";

/** The private parts of Jest's consoles. Only the verbose and silent ones have `_formatBuffer`. */
export interface JestConsole {
  _buffer?: LogEntry[];
  _formatBuffer?: unknown;
  _groupDepth?: number;
  _stdout?: { write(text: string): unknown };
  getBuffer?(): LogEntry[] | undefined;
}

/** Returns the entry's position, or -1 where the console has no buffer. */
export function addToBuffer({ _buffer: buffer }: JestConsole, entry: LogEntry): number {
  if (!Array.isArray(buffer)) return -1;
  // An object made in the sandbox would keep all of it alive in Jest's results.
  const outerPrototype = Object.getPrototypeOf(Object.getPrototypeOf(buffer)) as object;
  const blank = new (outerPrototype.constructor as ObjectConstructor)();
  const { message, origin, type } = entry;
  return buffer.push(Object.assign(blank, { message, origin, type })) - 1;
}

export function writeToStderr(target: JestConsole, entries: readonly LogEntry[]): void {
  if (entries.length && !isSilenced(target)) process.stderr.write(`${render(entries)}\n`);
}

/** Prints entries as that console would have, but with their own origins. */
export function writeEntries(target: JestConsole, entries: readonly LogEntry[]): void {
  if (isSilenced(target)) return;
  const { _buffer: buffer, _formatBuffer: verbose, _stdout: stdout } = target;
  if (Array.isArray(buffer)) for (const entry of entries) addToBuffer(target, entry);
  if (verbose && stdout) stdout.write(`${render(entries)}\n`);
  else if (!Array.isArray(buffer)) writeToStderr(target, entries);
}
