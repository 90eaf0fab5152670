export * from "../dist/types/entries/node-test.js";
