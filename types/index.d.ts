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

/** The module itself is {@link mockConsole}, with the other exports as its properties. */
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
