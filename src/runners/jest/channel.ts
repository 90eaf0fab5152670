import { SHAPES_VERSION } from "../../core/support/shared";
import type { Counted } from "../../report/batch";
import { type LogEntry, titleEntry } from "../held-lines";

// How the reporter, in Jest's parent process, and the setup entry, in each test file, reach each
// other: an environment variable one way, and a field on a console entry the other way.

const VARIABLE = `MOCK_CONSOLE_REPORTER_${SHAPES_VERSION}`;

export interface Request {
  /** Whether to leave printing to the reporter. */
  readonly divert: boolean;
  /** Whether a rule may read whole stacks. */
  readonly stacks: boolean;
  /** Whether to count each test's calls apart. */
  readonly tests: boolean;
}

export interface Line extends LogEntry {
  /** An index into `counted`. */
  readonly call: number;
  /** Whose held output the line belongs to. */
  readonly title?: string;
}

export interface Collection {
  readonly counted: Counted[];
  /** The distinct lines that would have been printed. */
  readonly lines: Line[];
  /** Indexes into `lines`, in printing order. */
  readonly order: number[];
}

export interface Carrier extends LogEntry {
  mockConsoleKit?: Collection;
}

export function sendRequest(request: Request | undefined): void {
  if (request) process.env[VARIABLE] = JSON.stringify({ ...request, pid: process.pid });
  else Reflect.deleteProperty(process.env, VARIABLE);
}

export function receiveRequest(): Request | undefined {
  const text = process.env[VARIABLE];
  if (!text) return undefined;
  const request = JSON.parse(text) as Request & { pid: number };
  // A Jest that a test starts inherits the variable, but not the reporter.
  const worker = request.pid === process.ppid && /processChild/.test(process.argv[1] ?? "");
  return worker || request.pid === process.pid ? request : undefined;
}

/** The lines in order, with a title wherever another test's held output begins. */
export function expand(
  { lines, order }: Collection,
  shows: (line: Line) => boolean = () => true,
): LogEntry[] {
  const entries: LogEntry[] = [];
  let lastTitle: string | undefined;
  for (const index of order) {
    const line = lines[index]!;
    if (!shows(line)) continue;
    if (line.title && line.title !== lastTitle) entries.push(titleEntry(line.title));
    lastTitle = line.title;
    entries.push({ type: line.type, message: line.message, origin: line.origin });
  }
  return entries;
}
