import type { InspectOptions } from "node:util";
import { BROWSER_BUILD } from "./build";
import { builtin } from "./node";
import { portableFormat } from "./portable-format";

const util = builtin("util");

export const format: (...args: unknown[]) => string = util?.format ?? portableFormat;

/** Has Node's own Console print a call whose text differs from one Node version to the next. */
function printedByNode(level: "table" | "assert", args: readonly unknown[]): string {
  const NodeConsole = builtin("console")!.Console;
  let text = "";
  const stdout = { write: (chunk: string) => (text += chunk) } as unknown as NodeJS.WriteStream;
  new NodeConsole({ stdout, ignoreErrors: false, colorMode: false })[level](...(args as [never]));
  return text.slice(0, -1);
}

const headed = (heading: string, args: readonly unknown[]): string =>
  [heading, format(...args)].filter(Boolean).join(": ");

/** What Node's console prints for a call that needs no state. Throws where Node would. */
export function formatCall(level: string, args: readonly unknown[]): string {
  if (!BROWSER_BUILD && util) {
    if (level === "table" || level === "assert") return printedByNode(level, args);
    if (level === "dir") {
      return util.inspect(args[0], { customInspect: false, ...(args[1] as InspectOptions) });
    }
  }
  if (level === "assert") return headed("Assertion failed", args.slice(1));
  return level === "trace" ? headed("Trace", args) : format(...args);
}

export function withoutAssertHeading(text: string): string {
  return text.replace(/^Assertion failed:? ?/, "");
}

/** For arguments that cannot be formatted together: as much of them as can be read. */
export function standIn(args: readonly unknown[]): string {
  const readable = (arg: unknown): string => {
    try {
      return format(arg);
    } catch {
      return `[unprintable ${typeof arg}]`;
    }
  };
  return args.map(readable).join(" ");
}
