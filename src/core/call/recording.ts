import type { CallLog } from "./call-log";
import type { Level } from "./levels";
import { refuse } from "../../support/misuse";
import { shared } from "../../support/shared";

const NAMES: Partial<Record<Level, string>> = {
  stdout: "process.stdout.write",
  stderr: "process.stderr.write",
  processWarning: "process.emitWarning",
};

/** Something that keeps calls, and that the matchers can therefore ask. */
export interface Recording {
  /** How a failure refers to it. */
  readonly name: string;
  readonly levels: readonly Level[];
  readonly log: CallLog;
}

/** Finds the recording behind an object that a user holds. */
export const recordings = shared("recordings", () => new WeakMap<object, Recording>());

/** Refuses a question about a level whose calls may never have come to the recorder. */
export function refuseUnreadable(where: string, level: Level): never {
  const name = NAMES[level] ?? `console.${level}`;
  return refuse(
    where,
    `cannot tell, because ${name} was replaced by a function whose calls cannot be read. ` +
      `Use mockConsole("${level}") in its place, or make the mock after it.`,
  );
}
