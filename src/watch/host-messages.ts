// Where tests use Node's own console, Node and the runner print their own messages through it too.

import type { Call } from "../core/call/call";

/** These belong to `"processWarning"`. */
function isNodeWarning({ level, args: [text], occurrence }: Call): boolean {
  if (level !== "error" || typeof text !== "string" || !text.startsWith("(node:")) return false;
  return occurrence.origin.sites.some(
    (site) => site.getFileName() === "node:internal/process/warning",
  );
}

/** Mocha's command line has things to say after the setup files have loaded. */
function isCommandLine({ occurrence: { test, origin } }: Call): boolean {
  return !test && /[\\/]mocha[\\/]lib[\\/]cli[\\/]/.test(origin.sites[0]?.getFileName() ?? "");
}

export const isHostMessage = (call: Call): boolean => isNodeWarning(call) || isCommandLine(call);
