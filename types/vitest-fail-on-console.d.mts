export { default } from "./vitest-fail-on-console.js";
