import { leanMatchers } from "../matchers/lean";
import { connectJest } from "../runners/jest/connect";
import { refuseAutomock } from "../runners/jest/misloading";
import { connectVitest } from "../runners/vitest/connect";
import { failOnConsolePolicy, type InitOptions } from "../watch/fail-on-console";
import { startWatch } from "../runners/start-watch";

export type { ConsoleMethodName, InitOptions } from "../watch/fail-on-console";

refuseAutomock();

/**
 * The watch, with the options of jest-fail-on-console.
 *
 * @example
 * failOnConsole({ shouldFailOnLog: true });
 */
export default function failOnConsole(options: InitOptions = {}): void {
  const runner = connectVitest(leanMatchers) ?? connectJest(leanMatchers);
  startWatch("failOnConsole", runner, () => failOnConsolePolicy(options, runner?.name));
}
