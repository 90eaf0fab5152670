// With `isolate: false`, a module that a setup file imports runs for a worker's first file alone. So
// it is for Angular's own setup files under coverage. What it has started must start again for the others.

import { watched } from "../../core/scope/watched";
import { isCalledBy } from "../../run/on-stack";
import type { Run } from "../../run/run";
import type { Restart, Runner } from "../../run/runner";
import { getOrCreate } from "../../support/maps";
import { shared } from "../../support/shared";
import { vitestWorker } from "./globals";

const byProject = shared("restarts", () => new Map<string | undefined, Restart[]>());

const restarts = (): Restart[] => getOrCreate(byProject(), vitestWorker()!.config.name, () => []);

export function noteWatchStart({ root, path }: Run, restart: Restart): void {
  const { setupFiles = [] } = vitestWorker()!.config;
  if (root.step === "define" && !isCalledBy([path, ...setupFiles])) restarts().push(restart);
}

/** For a file whose setup files have run. Each watch that starts again is noted again. */
export function restartWatch(runner: Runner | undefined): void {
  if (runner && !watched().current) for (const restart of restarts().splice(0)) restart(runner);
}
