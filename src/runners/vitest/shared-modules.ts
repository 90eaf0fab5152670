// With `isolate: false`, a module that setup files or test files import runs for a worker's first file
// alone. If it starts the watch, the next files would pass unwatched.

import { watched } from "../../core/scope/watched";
import { isCalledBy } from "../../run/on-stack";
import type { Run } from "../../run/run";
import { shared } from "../../support/shared";
import { vitestWorker } from "./globals";

/** The projects in which code other than a test file's own has started the watch. */
const projects = shared("watched projects", () => new Set<string | undefined>());

export function noteWatchStart({ root, path }: Run): void {
  if (root.step === "define" && !isCalledBy(path)) projects().add(vitestWorker()!.config.name);
}

/** For a file that has loaded. */
export function errorsIfUnwatched(): Error[] {
  if (watched().current ?? !projects().has(vitestWorker()!.config.name)) return [];
  return [
    new Error(
      "watchConsole was called for an earlier test file, and not for this one. With isolate: false, " +
        "an imported module runs only once. Call it in a file that setupFiles lists, and leave files out with skip.",
    ),
  ];
}
