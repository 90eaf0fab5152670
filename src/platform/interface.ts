import type * as Fs from "node:fs";

/** A value that follows a piece of code through its awaits and timers. */
export interface AsyncContext<T> {
  getStore(): T | undefined;
  run<Result>(value: T, action: () => Result): Result;
  enterWith(value: T): void;
  disable(): void;
}

export type Files = Pick<
  typeof Fs,
  | "chmodSync"
  | "existsSync"
  | "mkdirSync"
  | "readFileSync"
  | "readdirSync"
  | "readlinkSync"
  | "realpathSync"
  | "renameSync"
  | "unlinkSync"
  | "statSync"
  | "writeFileSync"
>;

/** All that differs between Node and a browser. The optional members are Node's alone. */
export interface Platform {
  /** Whether `process` is there, with its streams and events. */
  readonly hasProcess: boolean;
  /** Fills in placeholders and joins the arguments, as `console.log` does. */
  readonly format: (...args: unknown[]) => string;
  /** The text of a call to a method that has a layout of its own. */
  readonly layOut?: (method: "table" | "assert" | "dir", args: readonly unknown[]) => string;
  /** A value's text on one line, deeper than a console prints it and with its strings whole. */
  readonly inspectFully?: (value: unknown) => string;
  readonly isProxy?: (value: unknown) => boolean;
  /** Whether anything listens to this diagnostics channel. */
  readonly hasSubscribers?: (channel: string) => boolean;
  readonly environmentVariable: (name: string) => string | undefined;
  /** The value in `localStorage`, where there is one that may be read. */
  readonly storedValue: (key: string) => unknown;
  /** Where the run started. A part that loads later is told by the one that loads it. */
  readonly start?: { folder: string };
  /** A path as seen from `root`, or from the folder that the run started in, with forward slashes. */
  readonly relativePath: (path: string, root?: string) => string;
  readonly resolvePath: (root: string, path: string) => string;
  /** Starts a timer that fake timers do not affect, and returns the function that stops it. */
  readonly startTimer: (
    action: () => void,
    milliseconds: number,
    options?: { keepsAlive: boolean },
  ) => () => void;
  /** Writes to stderr past every queue, so that the text survives a hang or an exit. */
  readonly writeNow?: (text: string) => void;
  readonly createAsyncContext?: <T>() => AsyncContext<T>;
  /** The `Error.prepareStackTrace` that Node falls back on for a sandbox, which has none. */
  readonly outerStackFormatter?: () => unknown;
  /** Taken at load, so that a test's mock of `fs` does not reach them. */
  readonly files?: Files;
  /** Jest's jsdom has no global one. */
  readonly TextDecoder: new (
    encoding: string,
    options: { fatal: boolean },
  ) => { decode(bytes: Uint8Array): string };
  /** The class behind `console.Console`. */
  readonly Console?: unknown;
}
