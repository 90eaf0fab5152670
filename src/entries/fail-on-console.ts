import { matchers } from "../matchers/matchers";
import { connectJest } from "../runners/jest/connect";
import { refuseAutomock } from "../runners/jest/misloading";
import { connectVitest, type Vitest } from "../runners/vitest/connect";
import { vitestModule } from "../runners/vitest/globals";
import { failOnConsolePolicy, type InitOptions } from "../watch/fail-on-console";
import { startWatch } from "../watch/watch";

export type { ConsoleMethodName, InitOptions } from "../watch/fail-on-console";

refuseAutomock();

/**
 * The watch, with the options of jest-fail-on-console.
 *
 * @example
 * failOnConsole({ shouldFailOnLog: true });
 */
export default function failOnConsole(options: InitOptions = {}): void {
  const vitest = vitestModule() as Vitest | undefined;
  const runner = vitest ? connectVitest(vitest, matchers) : connectJest(matchers);
  startWatch("failOnConsole", runner, () => failOnConsolePolicy(options, runner?.name));
}
