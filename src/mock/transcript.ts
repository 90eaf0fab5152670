import type { Call } from "../core/call/call";
import { type CallLog, countOmitted } from "../core/call/call-log";
import { withoutFrames } from "../core/call/frame-lines";
import { indent } from "../support/text";
import { omittedNote } from "../failure/call-list";

function entry({ level, messageWithoutFrames: message, occurrence }: Call): string {
  const timed = level === "timeEnd" || level === "timeLog";
  const stable = timed ? message.replace(/: [\d.]+m?s\b/, ": <time>") : withoutFrames(message);
  return indent(`${level}: ${stable}`, "  ".repeat(occurrence.groups.length));
}

/** The calls as text for a snapshot: no stack frames and no durations. */
export function transcript(log: CallLog): string {
  const omittedCount = countOmitted([log]);
  const note = omittedCount ? [`… ${omittedNote(omittedCount)}`] : [];
  return [...log.calls.map(entry), ...note].join("\n");
}
