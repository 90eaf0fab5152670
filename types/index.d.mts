/// <reference lib="esnext.disposable" />
export * from "../dist/types/entries/index.js";
export { mockConsole as default } from "../dist/types/entries/index.js";
