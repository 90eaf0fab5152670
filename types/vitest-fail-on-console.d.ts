/// <reference path="./vitest.d.mts" />
import start from "../dist/types/entries/vitest-fail-on-console.js";

/** The watch, with the options of vitest-fail-on-console. */
declare function failOnConsole(...options: Parameters<typeof start>): void;

declare namespace failOnConsole {
  export { start as default };
}

export = failOnConsole;
