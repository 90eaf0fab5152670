import { beforeEach } from "@jest/globals";
import { mockConsole } from "mock-console-kit";

export { expect } from "@jest/globals";
export { watchConsole } from "mock-console-kit/jest-globals";

beforeEach(() => {
  mockConsole();
});
// @ts-expect-error -- these types let a hook return nothing but a promise, as docs/mock.md says
beforeEach(() => mockConsole());
