import { checkOptions, MILLISECONDS } from "../support/misuse";
import {
  type ConsoleMethodName,
  failOnConsolePolicy,
  type InitOptions,
  OPTIONS,
} from "./fail-on-console";
import type { Policy } from "./policy";

// As methods, so that a callback written for that package's enum of names is accepted too.
interface Callbacks {
  /** Return true to excuse a call and hide it. */
  silenceMessage?(this: void, message: string, methodName: ConsoleMethodName): boolean;
  /** Return true to excuse a call and print it. */
  allowMessage?(this: void, message: string, methodName: ConsoleMethodName): boolean;
  /** Replaces the first line of a failure. */
  errorMessage?(this: void, methodName: ConsoleMethodName): string;
}

/** The options of vitest-fail-on-console. */
export interface VitestOptions extends Callbacks, Omit<InitOptions, keyof Callbacks> {
  /** Milliseconds to wait after each test, before it is judged. */
  afterEachDelay?: number;
}

export function vitestFailOnConsolePolicy(options: VitestOptions): Policy {
  checkOptions("failOnConsole", options, { ...OPTIONS, afterEachDelay: MILLISECONDS });
  const { silenceMessage, allowMessage, errorMessage } = options;
  const shared = { ...options };
  delete shared.afterEachDelay;
  return failOnConsolePolicy(
    {
      ...shared,
      silenceMessage: (message, method) => Boolean(silenceMessage?.(message, method)),
      allowMessage: (message, method) => Boolean(allowMessage?.(message, method)),
      errorMessage: (method) =>
        errorMessage?.(method) ??
        `vitest-fail-on-console > Expected test not to call console.${method}().`,
    },
    "Vitest",
  );
}
