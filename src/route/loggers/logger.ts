import type { Level } from "../../core/call/levels";
import type { Method } from "../../core/intercept/patch";
import type { LineRedactor } from "./line-redactor";

/** A line on its way into a logger's innermost write, where its children's and timers' come too. */
export interface Write {
  readonly level: Level;
  /** As they would be passed to the method of that level. */
  readonly args: readonly unknown[];
  /** Writes such arguments. */
  readonly finish: Method;
}

/** What we know of one make of logger. Each is recognised by its shape, so none is loaded. */
export interface Logger {
  /** Otherwise it is pino, whose message comes after its fields. */
  readonly winston: boolean;
  readonly levels: readonly string[];
  readonly messageKey: string;
  /** Whether code of the user's gets a call's arguments before the logger makes a line of them. */
  readonly isHooked?: boolean;
  /** The keys that it writes itself, or acts on. They change with its bindings. */
  ownKeys(): readonly string[];
  write(level: string, message: string, fields: object, error: Error | undefined): unknown;
  /**
   * Runs `action`, and redacts the lines that it logs once the logger has finished them. Missing
   * where they cannot be seen.
   */
  readonly redacting?: <T>(line: LineRedactor, action: () => T) => T;
  /** Its innermost write: the method's key, and how to read a call to it. */
  readonly innermost?: {
    readonly key: string | symbol;
    read(receiver: object, args: readonly unknown[], write: Method): Write | undefined;
  };
  /** Runs after a route has put the logger's methods back. */
  readonly afterRestore?: () => void;
}
