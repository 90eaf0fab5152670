import type { Call } from "../core/call/call";
import { withoutAssertHeading } from "../core/call/format";
import type { Level } from "../core/call/levels";
import { BOOLEAN, checkOptions, FUNCTION } from "../support/misuse";
import { platform } from "../platform/platform";
import type { RunnerName } from "../run/runner";
import type { Policy } from "./policy";

export type ConsoleMethodName = "assert" | "debug" | "error" | "info" | "log" | "warn";

type MessageTest = (
  message: string,
  methodName: ConsoleMethodName,
  context: { group: string; groups: string[] },
) => boolean;

/** The options of jest-fail-on-console. */
export interface InitOptions {
  /** Default: false. */
  shouldFailOnAssert?: boolean;
  /** Default: false. */
  shouldFailOnDebug?: boolean;
  /** Default: true. */
  shouldFailOnError?: boolean;
  /** Default: false. */
  shouldFailOnInfo?: boolean;
  /** Default: false. */
  shouldFailOnLog?: boolean;
  /** Default: true. */
  shouldFailOnWarn?: boolean;
  /** Return true to excuse a call and hide it. */
  silenceMessage?: MessageTest;
  /** Return true to excuse a call and print it. */
  allowMessage?: MessageTest;
  /** Return true to leave a test alone. */
  skipTest?: (test: { testName: string; testPath: string }) => boolean;
  /** Replaces the first line of a failure. */
  errorMessage?: (methodName: ConsoleMethodName, bold: (text: string) => string) => string;
  /** Print failing calls as they happen, too. Default: false. */
  shouldPrintMessage?: boolean;
}

export const OPTIONS = {
  shouldFailOnAssert: BOOLEAN,
  shouldFailOnDebug: BOOLEAN,
  shouldFailOnError: BOOLEAN,
  shouldFailOnInfo: BOOLEAN,
  shouldFailOnLog: BOOLEAN,
  shouldFailOnWarn: BOOLEAN,
  silenceMessage: FUNCTION,
  allowMessage: FUNCTION,
  skipTest: FUNCTION,
  errorMessage: FUNCTION,
  shouldPrintMessage: BOOLEAN,
};

const bold = (text: string): string => `\x1b[1m${text}\x1b[22m`;

/** Those packages replace six methods, and so also see the others that a console prints through them. */
function methodsOn(
  runner: RunnerName | undefined,
  failOn: readonly Level[],
): Partial<Record<Level, ConsoleMethodName>> {
  if (runner !== "Vitest") return { trace: "error", table: "log" };
  if (!platform.hasProcess) return {};
  const throughLog = ["table", "group", "groupCollapsed", "count", "timeLog", "timeEnd"].map(
    (level) => [level, "log"] as const,
  );
  return {
    ...Object.fromEntries(throughLog),
    trace: "error",
    assert: failOn.includes("assert") ? "assert" : "warn",
  };
}

const textOf = ({ level, message }: Call): string =>
  level === "assert" ? withoutAssertHeading(message) : message;

export function failOnConsolePolicy(options: InitOptions, runner?: RunnerName): Policy {
  checkOptions("failOnConsole", options, OPTIONS);
  const { errorMessage = (method) => `Expected test not to call console.${method}().` } = options;
  const failing = Object.entries({
    assert: options.shouldFailOnAssert,
    debug: options.shouldFailOnDebug,
    error: options.shouldFailOnError ?? true,
    info: options.shouldFailOnInfo,
    log: options.shouldFailOnLog,
    warn: options.shouldFailOnWarn ?? true,
  });
  const failOn = failing.filter(([, fails]) => fails).map(([level]) => level as Level);
  const methods = methodsOn(runner, failOn);
  const methodOf = ({ level }: Call): ConsoleMethodName =>
    methods[level] ?? (level as ConsoleMethodName);

  return {
    failOn,
    print: "always",
    skip: options.skipTest,
    decide(call) {
      const method = methodOf(call);
      if (!failOn.includes(method)) return undefined;
      const groups = [...call.occurrence.groups];
      const message = textOf(call);
      const holds = (test?: MessageTest): unknown =>
        test?.(message, method, { group: groups.at(-1)!, groups });
      if (holds(options.silenceMessage)) return { fail: false, print: "never" };
      if (holds(options.allowMessage)) return { fail: false, print: "always" };
      return { fail: true, print: options.shouldPrintMessage ? "always" : "never" };
    },
    ruleAdvice: {
      words: "add to the options",
      textOf: textOf,
      lines(patterns) {
        const tests = patterns.map((pattern) => `${pattern}.test(message)`);
        return [`silenceMessage: (message) => ${tests.join(" || ")},`];
      },
    },
    preamble: (calls) =>
      [...new Set(calls.map(methodOf))].map((method) => errorMessage(method, bold)).join("\n"),
  };
}
