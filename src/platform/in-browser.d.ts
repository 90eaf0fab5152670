// package.json leads this name to src/entries/in-browser.ts for a browser, and else to an empty module.
declare module "#in-browser" {
  export const parts: Record<string, unknown> | undefined;
}
