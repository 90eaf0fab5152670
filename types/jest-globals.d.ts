import "expect";
import type { ConsoleMatchers } from "./index.js";

export * from "../dist/types/entries/jest.js";

declare module "expect" {
  interface Matchers<R extends void | Promise<void>> extends ConsoleMatchers<R> {}
}
