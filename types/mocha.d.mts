export * from "./mocha.js";
