import Reporter, { FilterReporterOptions } from "../dist/types/entries/filter-reporter.js";

declare class FilterReporter extends Reporter {}

declare namespace FilterReporter {
  export { Reporter as default, FilterReporterOptions };
}

export = FilterReporter;
