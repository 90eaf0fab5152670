import "vitest";
import type { ConsoleMatchers } from "./index.mjs";

export * from "../dist/types/entries/vitest.js";

declare module "vitest" {
  // No type parameters: Vitest 4 and 5 declare different ones, and this merges with either.
  interface Matchers extends ConsoleMatchers {}
}
