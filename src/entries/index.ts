import * as failureText from "../matchers/failure-text";
import { type Implementations, matchersWith } from "../matchers/matchers";
import { refuseAsSetupFile } from "../runners/jest/misloading";

export type { ConsoleCall } from "../core/call/call";
export type { Level } from "../core/call/levels";
export type { Pattern } from "../core/pattern/pattern";
export type { Rule } from "../core/pattern/rule";
export type { ConsoleMatchers } from "../matchers/matchers";
export type { Check, Counts } from "../mock/expectation";
export { mockConsole as default, MockConsole, mockConsole } from "../mock/mock-console";
export type { RestoreConsole } from "../mock/mock-console";
export type { Levels, MockObj, MockOptions } from "../mock/settings";

/**
 * For `expect.extend`. The runner entries register these for you.
 *
 * @example
 * expect.extend(matchers);
 */
export const matchers: Implementations = matchersWith(() => failureText);

refuseAsSetupFile();
