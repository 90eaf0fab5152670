export {
  FilterReporter as default,
  type FilterReporterOptions,
} from "../reporters/filter-reporter";
