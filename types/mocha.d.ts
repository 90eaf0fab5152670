export * from "../dist/types/entries/mocha.js";
