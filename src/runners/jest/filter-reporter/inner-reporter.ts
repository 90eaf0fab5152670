import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { isRecord } from "../../../support/kinds";
import { refuse, show } from "../../../support/misuse";
import { fromRoot } from "../../../platform/files";
import { InstalledJest } from "../reporter/installed-jest";
import type { GlobalConfig, Reporter, ReporterClass } from "../reporter/jest-types";

export type InnerReporter = string | readonly [name: string, options?: object];

async function load(require: NodeJS.Require, path: string): Promise<unknown> {
  let loaded: unknown;
  try {
    loaded = require(path);
  } catch (error) {
    if (!/^ERR_REQUIRE_(ESM|ASYNC_MODULE)$/.test((error as NodeJS.ErrnoException).code ?? ""))
      throw error;
    loaded = await import(pathToFileURL(path).href);
  }
  return (loaded as { default?: unknown } | undefined)?.default ?? loaded;
}

/** Checks and resolves a reporter at once, and returns the function that loads and makes it. */
export function resolveInner(
  where: string,
  entry: InnerReporter,
  config: GlobalConfig,
  context: unknown,
): () => Promise<Reporter[]> {
  const [name, options = {}] = (Array.isArray(entry) ? entry : [entry]) as unknown[];
  if (typeof name !== "string" || !isRecord(options)) {
    refuse(where, `${show(entry)} is not a reporter. Write "name" or ["name", { options }].`);
  }
  const builtIn = new InstalledJest(config).builtIn(name, options);
  if (builtIn) return () => Promise.resolve(builtIn);

  const require = createRequire(join(config.rootDir, "package.json"));
  let path: string;
  try {
    path = require.resolve(name.startsWith("<rootDir>") ? fromRoot(config.rootDir, name) : name);
  } catch {
    refuse(
      where,
      `cannot find ${show(name)} from ${config.rootDir}. Check the name, or install it.`,
    );
  }
  return async () => {
    const Class = await load(require, path);
    if (typeof Class !== "function")
      refuse(where, `${show(name)} exports ${show(Class)}, not a reporter class.`);
    return [new (Class as ReporterClass)(config, options, context)];
  };
}
