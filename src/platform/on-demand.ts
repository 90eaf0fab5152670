// The parts that a quiet, passing test file has no use for. Each is a file of src/entries/on-demand.
// Under Jest they run outside the sandbox, so they must get all that they know of a test file from
// their arguments: they see neither its console nor its shared state.

import { parts } from "#in-browser";
import { messageOf } from "../support/error";
import { getOrCreate } from "../support/maps";
import type { Platform } from "./interface";
import { platform } from "./platform";
import { requireOutsideSandbox, requirePackage } from "./require";

export type Part = "failure-text" | "baseline" | "old-shapes" | "page";

const loaded = new Map<Part, unknown>();

/** Node reads a module through these, and a test's spy on them may still be in place. */
function withRealFiles<T>(action: () => T): T {
  const fs = requirePackage<Record<string, unknown>>("fs");
  const { readFileSync, realpathSync } = fs;
  const real = platform.files ?? fs;
  Object.assign(fs, { readFileSync: real.readFileSync, realpathSync: real.realpathSync });
  try {
    return action();
  } finally {
    Object.assign(fs, { readFileSync, realpathSync });
  }
}

function load(part: Part): unknown {
  // A browser cannot wait for a module within a console call, so it has them all from the start.
  if (!platform.hasProcess) return parts?.[part];
  try {
    const exported = withRealFiles(() =>
      requireOutsideSandbox<{ platform: Platform }>(`./${part}.js`),
    );
    Object.assign(exported.platform.start!, platform.start);
    return exported;
  } catch (cause) {
    throw new Error(
      `mock-console-kit cannot load its ${part}.js: ${messageOf(cause)}. If a test has replaced the file system, restore that first.`,
      { cause },
    );
  }
}

export function onDemand<T>(part: Part): T {
  return getOrCreate(loaded, part, () => load(part)) as T;
}
