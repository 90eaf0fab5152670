export * from "./jest-globals.js";
