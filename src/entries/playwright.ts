import { expect as baseExpect, test as base, type TestInfo } from "@playwright/test";
import { waitingMatchers } from "../matchers/waiting";
import { listenToBrowsers } from "../runners/playwright/contexts";
import { type Starter, WorkerPages } from "../runners/playwright/worker";
import { policyOf, type WatchOptions } from "../watch/policy";
import { startWatch } from "../watch/watch";

export type { WatchOptions };

interface Fixtures {
  /** The watch's options. Set them in the config's `use`, or with `test.use`. */
  watchConsole: WatchOptions;
  /** What the test's pages have logged, for the matchers. */
  pageConsole: object;
}

function currentInfo(): TestInfo | undefined {
  try {
    return base.info();
  } catch {
    return undefined;
  }
}

const pages = new WorkerPages(currentInfo);

/**
 * Playwright's `test`, which fails when a page logs an error or a warning, or throws.
 *
 * @example
 * test("checkout", async ({ page, pageConsole }) => {
 *   await page.goto("/pay");
 *   await expect(pageConsole).toHaveWarnedMatching("card expired");
 * });
 */
export const test = base.extend<Fixtures, { _watchBrowsers: void }>({
  watchConsole: [{}, { option: true }],

  _watchBrowsers: [
    async ({ playwright }, use) => {
      const { chromium, firefox, webkit } = playwright;
      const stop = listenToBrowsers([chromium, firefox, webkit], (event) => pages.receive(event));
      await use();
      stop();
      pages.close();
    },
    { scope: "worker", auto: true, box: true },
  ],

  // It does not depend on `page`, so it is torn down after the page has closed.
  pageConsole: [
    async ({ watchConsole: options }, use, info) => {
      const start: Starter = (runner) =>
        startWatch("watchConsole", runner, (surroundings) => policyOf(options, surroundings));
      await pages.watch(info, start, use, options.print !== "never");
    },
    { auto: true },
  ],
});

/** Playwright's `expect`, with the matchers. They wait, so await them. */
export const expect = baseExpect.extend(waitingMatchers());
