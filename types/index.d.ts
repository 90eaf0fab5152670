/// <reference lib="esnext.disposable" />
import {
  Check,
  ConsoleCall,
  ConsoleMatchers,
  Counts,
  Level,
  Levels,
  matchers,
  MockConsole,
  mockConsole,
  MockObj,
  MockOptions,
  Pattern,
  RestoreConsole,
  Rule,
} from "../dist/types/entries/index.js";

// The module itself is the function, so a default import in CommonJS shows this on hover.
/**
 * Mocks the console, and returns a restore function that has every member of `MockConsole`.
 *
 * @param levels One level, a list, `"all"`, or implementations by level. Default: log, warn, error.
 * @param patterns The calls to swallow; others print. Default: every call. The `jest` object, which
 * jest-mock-console took here, is accepted and ignored.
 * @param options See {@link MockOptions}.
 */
declare function kit(...args: Parameters<typeof mockConsole>): ReturnType<typeof mockConsole>;

declare namespace kit {
  export { mockConsole as default, mockConsole, MockConsole, matchers };
  export {
    Check,
    ConsoleCall,
    ConsoleMatchers,
    Counts,
    Level,
    Levels,
    MockObj,
    MockOptions,
    Pattern,
    RestoreConsole,
    Rule,
  };
}

export = kit;
