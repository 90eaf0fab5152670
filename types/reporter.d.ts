import Reporter, { ReporterOptions } from "../dist/types/entries/reporter.js";

declare class ConsoleReporter extends Reporter {}

declare namespace ConsoleReporter {
  export { Reporter as default, ReporterOptions };
}

export = ConsoleReporter;
