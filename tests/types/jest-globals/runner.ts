export { expect } from "@jest/globals";
export { watchConsole } from "mock-console-kit/jest-globals";
