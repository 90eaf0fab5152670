export { ConsoleReporter as default } from "../reporters/console-reporter";
export type { ReporterOptions } from "../reporters/options";
