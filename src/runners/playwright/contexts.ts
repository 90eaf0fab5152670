import type { Browser, BrowserContext, BrowserType } from "@playwright/test";
import { addPatch, removePatch } from "../../core/intercept/patch";
import { type PageEvent, readError, readMessage } from "./messages";

/**
 * Listens to every context of every browser that these types start or connect to, and so to all
 * their pages, popups, frames and workers. Returns the function that stops it.
 */
export function listenToBrowsers(
  types: readonly BrowserType[],
  receive: (event: PageEvent) => void,
): () => void {
  const heard = new WeakSet<BrowserContext>();
  const undos: (() => void)[] = [];

  const after = <T>(owner: object, method: string, action: (result: T) => void): void => {
    const patch = addPatch(owner, method, async (...args) => {
      const result = (await patch.next!.apply(owner, args)) as T;
      action(result);
      return result;
    });
    undos.push(() => removePatch(patch));
  };
  const onContext = (context: BrowserContext): void => {
    if (heard.has(context)) return;
    heard.add(context);
    context.on("weberror", (error) => receive(readError(error)));
    context.on("console", (message) => {
      const event = readMessage(message);
      if (event) receive(event);
    });
  };
  const onBrowser = (browser: Browser): void => {
    browser.contexts().forEach(onContext);
    browser.on("context", onContext);
    // Older versions have no such event.
    after(browser, "newContext", onContext);
  };

  for (const type of types) {
    for (const method of ["launch", "connect", "connectOverCDP"]) after(type, method, onBrowser);
    after(type, "launchPersistentContext", onContext);
  }
  return () => undos.forEach((undo) => undo());
}
