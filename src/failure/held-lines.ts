import type { Call } from "../core/call/call";
import { CONSOLE_LEVELS, isStreamLevel } from "../core/call/levels";
import { Origin, projectStack } from "../core/call/origin";
import { indent } from "../support/text";
import { placeOf, wholeText } from "./call-list";

/** A console entry as Jest's reporters take it. */
export interface LogEntry {
  type: string;
  message: string;
  origin: string;
}

export function logEntryOf({ level, message, occurrence }: Call): LogEntry {
  const whole = isStreamLevel(level) ? message.replace(/\r?\n$/, "") : message;
  const text = wholeText(whole);
  return {
    type: level,
    message: indent(text, "  ".repeat(occurrence.groups.length)),
    origin: projectStack(occurrence.origin),
  };
}

export function titleEntry(title: string): LogEntry {
  return { type: "log", message: `● ${title}`, origin: "" };
}

export function titledEntries(title: string, calls: readonly Call[]): LogEntry[] {
  return [titleEntry(title), ...calls.map(logEntryOf)];
}

/** `console.warn`, but `stdout` or `pageError` as they are. */
export const levelLabelOf = (type: string): string =>
  (CONSOLE_LEVELS as readonly string[]).includes(type) ? `console.${type}` : type;

/** The line that says where an entry was logged, if that is known. */
export function placeLines(origin: string): string[] {
  const { location, frames } = new Origin(origin);
  const place = location ?? frames[0];
  return place ? [`at ${placeOf(place)}`] : [];
}

/** Entries as text, for where no reporter will format them. */
export function render(entries: readonly LogEntry[]): string {
  const blocks = entries.map(({ type, message, origin }) => {
    if (!origin && message.startsWith("● ")) return `  ${message}`;
    const lines = [message, ...placeLines(origin)];
    return `    ${levelLabelOf(type)}\n${indent(lines.join("\n"), "      ")}`;
  });
  return `${blocks.join("\n\n")}\n`;
}
