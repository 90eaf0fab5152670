export { ConsoleReporter as default } from "../runners/jest/reporter/console-reporter";
export type { ReporterOptions } from "../report/options";
