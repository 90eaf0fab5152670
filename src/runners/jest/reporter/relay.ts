import type { Reporter } from "./jest-types";

/** Jest calls the older name where a reporter lacks the newer. */
const OLDER_NAMES: Partial<Record<string, string>> = {
  onTestFileStart: "onTestStart",
  onTestFileResult: "onTestResult",
};

/** Passes each of Jest's hooks on to other reporters, as Jest itself would call them. */
export class Relay {
  protected inner: Reporter[] = [];

  onRunStart(results: unknown, options: unknown): Promise<void> {
    return this.relay("onRunStart", results, options);
  }

  onTestFileStart(test: unknown): Promise<void> {
    return this.relay("onTestFileStart", test);
  }

  onTestCaseStart(test: unknown, info: unknown): Promise<void> {
    return this.relay("onTestCaseStart", test, info);
  }

  onTestCaseResult(test: unknown, result: unknown): Promise<void> {
    return this.relay("onTestCaseResult", test, result);
  }

  getLastError(): Error | undefined {
    return this.inner.map((reporter) => reporter.getLastError?.()).find(Boolean) as
      Error | undefined;
  }

  protected async relay(hook: string, ...args: unknown[]): Promise<void> {
    for (const reporter of this.inner) {
      await (reporter[hook] ?? reporter[OLDER_NAMES[hook] ?? hook])?.apply(reporter, args);
    }
  }
}
