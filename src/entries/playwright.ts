import { expect as baseExpect, test as base, type TestInfo } from "@playwright/test";
import { type WaitingMatchers, waitingMatchers } from "../matchers/waiting";
import { Contexts } from "../runners/playwright/contexts";
import { followUse, optionsAround } from "../runners/playwright/nested-options";
import { asksForPlaces } from "../runners/playwright/places";
import { type Plan, WorkerPages } from "../runners/playwright/worker";
import { policyOf, type WatchOptions } from "../watch/policy";
import { startWatch } from "../runners/start-watch";

export type { WatchOptions };

/**
 * What this package adds to the config's `use`.
 *
 * @example
 * export default defineConfig<ConsoleOptions>({ use: { watchConsole: { failOn: ["error"] } } });
 */
export interface ConsoleOptions {
  /** The watch's options. Set them in the config's `use`, or with `test.use`. */
  watchConsole: WatchOptions;
}

interface Fixtures extends ConsoleOptions {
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
let contexts: Contexts;
followUse(base);

function planOf(options: WatchOptions, { project }: TestInfo): Plan {
  // `test.use` replaces the options around it, and what those forbid must stay forbidden.
  const { watchConsole: configured } = project.use as Partial<ConsoleOptions>;
  const around = optionsAround(options);
  return {
    start: (runner) =>
      startWatch("watchConsole", runner, (surroundings) => {
        let earlier = configured;
        for (const one of around) earlier = policyOf(one, { ...surroundings, earlier }).options;
        return policyOf(options, { ...surroundings, earlier });
      }),
    needsPlaces: asksForPlaces([options, configured, around]),
    attaches: options?.print !== "never",
  };
}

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
      const { chromium, firefox, webkit, request } = playwright;
      contexts = new Contexts(request, (event) => pages.receive(event));
      for (const type of [chromium, firefox, webkit]) contexts.follow(type);
      await use();
      contexts.stop();
      await pages.close();
    },
    { scope: "worker", auto: true, box: true },
  ],

  context: async ({ context, browserName }, use) => {
    await contexts.adopt(context, browserName);
    await use(context);
    // The last calls are read while their pages are still open.
    await pages.settle({ places: false });
  },

  // It does not depend on `page`, so it is torn down after the page has closed.
  pageConsole: [
    ({ watchConsole }, use, info) => pages.watch(info, planOf(watchConsole, info), use),
    { auto: true },
  ],
});

type Matcher = WaitingMatchers["toHaveLoggedMatching"];

/** A matcher must not answer while a call that the page has made is still being read. */
function settling(matcher: Matcher): Matcher {
  return async function (this: { isNot: boolean }, received, ...args) {
    await pages.settle({ places: asksForPlaces(args) });
    const result = await matcher.call(this, received, ...args);
    // Its failure lists calls with their places.
    if (result.pass === this.isNot) await pages.settle({ places: true });
    return result;
  };
}

const matchers = Object.entries(waitingMatchers()).map(([name, one]) => [
  name,
  settling(one as Matcher),
]);

/** Playwright's `expect`, with the matchers. They wait, so await them. */
export const expect = baseExpect.extend(Object.fromEntries(matchers) as WaitingMatchers);
