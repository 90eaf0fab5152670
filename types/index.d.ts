/// <reference lib="esnext.disposable" />
import {
  ConsoleCall,
  ConsoleMatchers,
  Level,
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
    ConsoleCall,
    ConsoleMatchers,
    Level,
    MockObj,
    MockOptions,
    Pattern,
    RestoreConsole,
    Rule,
  };
}

export = kit;
