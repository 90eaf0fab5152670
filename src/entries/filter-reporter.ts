export {
  FilterReporter as default,
  type FilterReporterOptions,
} from "../runners/jest/filter-reporter/filter-reporter";
