/// <reference path="./vitest.d.mts" />
export * from "../dist/types/entries/vitest.js";
