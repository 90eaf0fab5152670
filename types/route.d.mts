export * from "./route.js";
