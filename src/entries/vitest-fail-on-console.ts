import { leanMatchers } from "../matchers/lean";
import { platform } from "../platform/platform";
import { connectVitest } from "../runners/vitest/connect";
import { vitestModule } from "../runners/vitest/globals";
import { vitestFailOnConsolePolicy, type VitestOptions } from "../watch/vitest-fail-on-console";
import { startWatch } from "../runners/start-watch";

/**
 * The watch, with the options of vitest-fail-on-console.
 *
 * @example
 * failOnConsole({ shouldFailOnLog: true });
 */
export default function failOnConsole(options: VitestOptions = {}): void {
  const runner = connectVitest(leanMatchers);
  startWatch("failOnConsole", runner, () => vitestFailOnConsolePolicy(options));
  const { afterEachDelay: delay } = options;
  if (delay)
    vitestModule()!.afterEach(() => new Promise<void>((done) => platform.startTimer(done, delay)));
}
