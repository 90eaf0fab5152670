import "expect";
import type { ConsoleMatchers } from "../dist/index.js";

declare module "expect" {
  interface Matchers<R extends void | Promise<void>> extends ConsoleMatchers<R> {}
}
