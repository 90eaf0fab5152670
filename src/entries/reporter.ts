import type { ReporterOptions } from "../report/options";
import { JestReporter } from "../runners/jest/reporter/console-reporter";
import type { GlobalConfig } from "../runners/jest/reporter/jest-types";
import { PlaywrightReporter } from "../runners/playwright/reporter";
import { VitestReporter } from "../runners/vitest/reporter";

export type { ReporterOptions };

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
    if (!options && !("rootDir" in first))
      return new VitestReporter(first, import.meta.url) as never;
    super(first as GlobalConfig, options);
  }
}
