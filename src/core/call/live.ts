import type { Call } from "./call";
import { platform } from "../../platform/platform";
import { isSilenced } from "../intercept/jest-console";
import { projectStack } from "./origin";
import { indent, visible } from "../../support/text";

export function isLive(): boolean {
  return platform.environmentVariable("MOCK_CONSOLE") === "live";
}

/** Prints a call for `MOCK_CONSOLE=live`: at once, only once, and past every other layer. */
export function printLive(call: Call): void {
  const { occurrence } = call;
  if (!platform.writeNow || call.silent || occurrence.printedLive || isSilenced()) return;
  occurrence.printedLive = true;
  const [frame] = projectStack(occurrence.origin).split("\n");
  const message = indent(visible(call.message), "  ".repeat(occurrence.groups.length + 1));
  platform.writeNow(`${call.level}:\n${message}\n${frame}\n`);
}
