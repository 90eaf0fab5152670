import type { Call } from "./call";
import { builtin, environmentVariable } from "./node";
import { projectStack } from "./origin";
import { indent, visible } from "./text";

export function isLive(): boolean {
  return environmentVariable("MOCK_CONSOLE") === "live";
}

/** Whether this is the console that Jest uses under `--silent`. */
export function isSilenced(target: object = console): boolean {
  return target.constructor?.name === "NullConsole";
}

// Runners queue what goes through the console or process.stderr, and a hang never empties the queue.
function writeNow(text: string): void {
  let rest = Buffer.from(text);
  while (rest.length) {
    try {
      rest = rest.subarray(builtin("fs")!.writeSync(2, rest));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") return;
    }
  }
}

/** Prints a call for `MOCK_CONSOLE=live`: at once, only once, and past every other layer. */
export function printLive(call: Call): void {
  const { occurrence } = call;
  if (!builtin("fs") || call.silent || occurrence.printedLive || isSilenced()) return;
  occurrence.printedLive = true;
  const [frame] = projectStack(occurrence.origin).split("\n");
  const message = indent(visible(call.message), "  ".repeat(occurrence.groups.length + 1));
  writeNow(`${call.level}:\n${message}\n${frame}\n`);
}
