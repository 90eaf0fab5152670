/// <reference lib="esnext.disposable" />
export * from "../dist/types/entries/route.js";
