// Where a checkout lies says nothing about its files: in a container, all of them are under `/app`.

import { normalPath, pathWithin } from "../../platform/paths";
import { platform } from "../../platform/platform";
import { getOrCreate } from "../../support/maps";
import { pages } from "../call/frames";

const roots = new Map<string, string>();

function repositoryOf(folder: string): string | undefined {
  if (platform.files?.existsSync(platform.resolvePath(folder, ".git"))) return folder;
  const above = folder.slice(0, Math.max(folder.lastIndexOf("/"), 0));
  return above ? repositoryOf(above) : undefined;
}

/** The root of the repository that a run is in or, without one, the run's own. */
export function checkoutOf(runRoot = pages().root ?? platform.resolvePath("", "")): string {
  return getOrCreate(roots, runRoot, () => repositoryOf(normalPath(runRoot)) ?? runRoot);
}

/** A path from the checkout's root, with and without a leading slash. Any other stays as it is. */
export function spellingsIn(checkout: string, path: string): string[] {
  // Vite serves a file from outside its own root under its whole path.
  const rest = pathWithin(checkout, path.replace(/^\w+:\/\/[^/]+\/@fs(?:\/(?=\w:))?/, ""));
  return rest === undefined ? [path] : [`/${rest}`, rest];
}

/** Whether a pattern spells out the checkout's own path, and goes on to something in it. */
export function reachesInto(checkout: string, pattern: string | RegExp): boolean {
  const text =
    typeof pattern === "string"
      ? pattern
      : pattern.source.replace(/^\^|\.[*+].*/g, "").replace(/\\(\W)/g, "$1");
  return Boolean(pathWithin(checkout, text));
}
