import { isCapturedLevel, type Level } from "../core/call/levels";

/** For where nothing was logged on these levels, though the user expected something. */
export function otherRoads(levels: readonly Level[]): string[] {
  if (levels.some(isCapturedLevel)) return [];
  return [
    "Nest, winston and Node's warnings go round the console. To see them, mock these levels or give",
    `the watch capture: ["stdout", "stderr", "processWarning"].`,
  ];
}
