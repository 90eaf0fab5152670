import type { APIRequest, Browser, BrowserContext, BrowserType, Page } from "@playwright/test";
import { addPatch, type Patch, removePatch } from "../../core/intercept/patch";
import { DevTools } from "./devtools";
import { type PageMessage, readError, readMessage, readReport } from "./messages";
import { PageCall } from "./page-call";
import { followScripts } from "./scripts";

/** A call that has been made, and is being read from its page. Undefined if it is not the app's. */
export type PageEvent = Promise<PageCall | undefined>;

/** Makes an async method wait for `action`, which gets its result. */
function after<T>(owner: object, method: string, action: (result: T) => unknown): Patch {
  const patch = addPatch(owner, method, async (...args) => {
    const result = (await patch.next!.apply(owner, args)) as T;
    await action(result);
    return result;
  });
  return patch;
}

/** Listens to contexts, and so to all their pages, popups, frames and workers. */
export class Contexts {
  private readonly heard = new WeakMap<BrowserContext, DevTools | undefined>();
  private readonly patches: Patch[] = [];

  constructor(
    private readonly api: APIRequest,
    private readonly receive: (event: PageEvent) => void,
  ) {}

  /** Listens to every context of every browser that this type starts or connects to. */
  follow(type: BrowserType): void {
    const onContext = (context: BrowserContext): Promise<void> => this.listen(context, type.name());
    const onBrowser = async (browser: Browser): Promise<void> => {
      browser.on("context", (context) => void onContext(context));
      // Older versions have no such event.
      this.patches.push(after(browser, "newContext", onContext));
      await Promise.all(browser.contexts().map(onContext));
    };
    for (const method of ["launch", "connect", "connectOverCDP"]) {
      this.patches.push(after(type, method, onBrowser));
    }
    this.patches.push(after(type, "launchPersistentContext", onContext));
  }

  /** For the `context` fixture. One that is reused, as in UI mode, may come by no other way. */
  async adopt(context: BrowserContext, browserName: string): Promise<void> {
    // It has lost its init scripts.
    if (context.pages().length) this.heard.get(context)?.prepare();
    await this.listen(context, browserName);
  }

  stop(): void {
    this.patches.splice(0).forEach(removePatch);
  }

  private async listen(context: BrowserContext, browserName: string): Promise<void> {
    if (!this.heard.has(context)) this.heard.set(context, this.start(context, browserName));
    const devTools = this.heard.get(context);
    if (devTools) await Promise.all(context.pages().map((page) => devTools.attach(page)));
  }

  private start(context: BrowserContext, browserName: string): DevTools | undefined {
    const findScript = followScripts(context, this.api);
    const tell = (reading: Promise<PageMessage | undefined>): void =>
      this.receive(reading.then((message) => message && new PageCall(message, findScript).ready()));
    const devTools =
      browserName === "chromium"
        ? new DevTools(context, (report) => tell(readReport(report)))
        : undefined;
    context.on("weberror", (error) => tell(readError(error, devTools)));
    context.on("console", (message) => tell(readMessage(message, devTools)));
    if (!devTools) return undefined;
    context.on("page", (page) => void devTools.attach(page));
    after(context, "newPage", (page: Page) => devTools.attachToNew(page));
    return devTools;
  }
}
