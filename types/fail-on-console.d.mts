export { default, type ConsoleMethodName, type InitOptions } from "./fail-on-console.js";
