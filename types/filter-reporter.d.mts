export { default, type FilterReporterOptions } from "./filter-reporter.js";
