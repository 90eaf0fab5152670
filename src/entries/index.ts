export type { ConsoleCall } from "../core/call";
export type { Level } from "../core/levels";
export type { Pattern } from "../core/pattern";
export type { Rule } from "../core/rule";
export { type ConsoleMatchers, matchers } from "../matchers/matchers";
export { mockConsole as default, MockConsole, mockConsole } from "../mock/mock-console";
export type { RestoreConsole } from "../mock/mock-console";
export type { MockObj, MockOptions } from "../mock/settings";
