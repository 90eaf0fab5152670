export { expect } from "vitest";
export { watchConsole } from "mock-console-kit/vitest";
