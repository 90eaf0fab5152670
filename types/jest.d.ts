import type { ConsoleMatchers } from "../dist/index.js";

declare global {
  namespace jest {
    interface Matchers<R> extends ConsoleMatchers<R> {}
  }
}
