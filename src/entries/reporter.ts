import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import type { ReporterOptions } from "../report/options";
import { JestReporter } from "../runners/jest/reporter/console-reporter";
import type { GlobalConfig } from "../runners/jest/reporter/jest-types";
import { PlaywrightReporter } from "../runners/playwright/reporter";
import { VitestReporter } from "../runners/vitest/reporter";

export type { ReporterOptions };

// In the CommonJS build this is a path already.
const here = import.meta.url;
const vitestEntry = (): string =>
  join(dirname(here.startsWith("file:") ? fileURLToPath(here) : here), "vitest.mjs").replaceAll(
    "\\",
    "/",
  );

/**
 * A reporter for Jest, Vitest and Playwright that groups console noise, and holds it to a baseline.
 *
 * @example
 * reporters: [["mock-console-kit/reporter", { groupRepeats: true }], "default"]
 */
export default class ConsoleReporter extends JestReporter {
  /** Jest passes its config and then the options. The others pass the options alone. */
  constructor(first: GlobalConfig | ReporterOptions = {}, options?: ReporterOptions) {
    if ("configDir" in first) return new PlaywrightReporter(first as ReporterOptions) as never;
    if (!options && !("rootDir" in first)) return new VitestReporter(first, vitestEntry()) as never;
    super(first as GlobalConfig, options);
  }
}
