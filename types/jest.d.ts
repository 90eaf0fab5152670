import type { ConsoleMatchers } from "./index.js";

export * from "../dist/types/entries/jest.js";

declare global {
  namespace jest {
    interface Matchers<R> extends ConsoleMatchers<R> {}
  }
}
