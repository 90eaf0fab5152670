import { isCapturedLevel, type Level } from "../core/call/levels";
import { platform } from "../platform/platform";

/** For where nothing was logged on these levels, though the user expected something. */
export function otherRoads(levels: readonly Level[]): string[] {
  const inPage = !platform.hasProcess || levels.includes("pageError");
  if (inPage || levels.some(isCapturedLevel)) return [];
  return [
    "Nest, winston and Node's warnings go round the console. To see them, mock these levels or give",
    `the watch capture: ["stdout", "stderr", "processWarning"].`,
  ];
}
