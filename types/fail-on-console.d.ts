import start, { ConsoleMethodName, InitOptions } from "../dist/types/entries/fail-on-console.js";

/** The watch, with the options of jest-fail-on-console. */
declare function failOnConsole(options?: InitOptions): void;

declare namespace failOnConsole {
  export { start as default, ConsoleMethodName, InitOptions };
}

export = failOnConsole;
