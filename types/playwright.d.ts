export * from "../dist/types/entries/playwright.js";
