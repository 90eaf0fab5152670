// Whether a run has all of the suite. Playwright removes the tests that a filter leaves out, and does
// not tell a reporter of that. In doubt, the run counts as filtered.

import { parseArgs, type ParseArgsConfig } from "node:util";
import type { FullConfig, Suite, TestCase } from "@playwright/test/reporter";

export interface Selection {
  readonly filtered: boolean;
  readonly shard: FullConfig["shard"];
}

const typed = (type: "string" | "boolean", names: string): ParseArgsConfig["options"] =>
  Object.fromEntries(names.split(" ").map((name) => [name, { type }]));

/** The flags that leave no test out, or show in the resolved config if they do. */
const HARMLESS: ParseArgsConfig["options"] = {
  ...typed("string", "add-reporter browser global-timeout last-failed-file max-failures output"),
  ...typed("string", "repeat-each reporter retries shard timeout trace tsconfig"),
  ...typed("string", "update-source-method"),
  ...typed("boolean", "debug fail-on-flaky-tests forbid-only fully-parallel headed"),
  ...typed("boolean", "ignore-snapshots pass-with-no-tests quiet shuffle x"),
  config: { type: "string", short: "c" },
  workers: { type: "string", short: "j" },
  "update-snapshots": { type: "boolean", short: "u" },
};

function mayFilter([command, ...args]: readonly string[]): boolean {
  try {
    parseArgs({ args, options: HARMLESS });
    return command !== "test";
  } catch {
    return true;
  }
}

/** Only a private field shows `.only`. Where that is missing, any test may have it. */
function mayHaveOnly(entry: Suite | TestCase | undefined): boolean {
  if (!entry || entry.type === "file") return false;
  return (entry as { _only?: boolean })._only !== false || mayHaveOnly(entry.parent);
}

export function selectionOf(config: FullConfig, suite: Suite): Selection {
  const greps = String(config.grep) !== "/.*/" || Boolean(config.grepInvert);
  const hasOnly = !config.forbidOnly && suite.allTests().some(mayHaveOnly);
  return { filtered: greps || hasOnly || mayFilter(process.argv.slice(2)), shard: config.shard };
}

/** Whether these runs, between them, have every test. */
export function areWhole(selections: readonly Selection[]): boolean {
  const shards = new Set(selections.map(({ shard }) => shard?.current ?? 1));
  return (
    selections.length > 0 &&
    selections.every(({ filtered, shard }) => !filtered && (shard?.total ?? 1) === shards.size)
  );
}
