import type { InspectOptions } from "node:util";
import { BROWSER_BUILD } from "./build";
import { builtin } from "./node";
import { portableFormat } from "./portable-format";

const util = builtin("util");

export const format: (...args: unknown[]) => string = util?.format ?? portableFormat;

function formatTable(args: readonly unknown[]): string {
  const NodeConsole = builtin("console")?.Console;
  if (!NodeConsole) return format(args[0]);
  let text = "";
  const stdout = { write: (chunk: string) => (text += chunk) } as unknown as NodeJS.WriteStream;
  new NodeConsole({ stdout, ignoreErrors: false, colorMode: false }).table(
    ...(args as [unknown, string[]]),
  );
  return text.slice(0, -1);
}

function formatAssert([, first, ...rest]: readonly unknown[], count: number): string {
  if (count < 2) return "Assertion failed";
  return typeof first === "string"
    ? format(`Assertion failed: ${first}`, ...rest)
    : format("Assertion failed", first, ...rest);
}

/** What Node's console prints for a call that needs no state. Throws where Node would. */
export function formatCall(level: string, args: readonly unknown[]): string {
  switch (level) {
    case "assert":
      return formatAssert(args, args.length);
    case "trace":
      return ["Trace", format(...args)].filter(Boolean).join(": ");
    case "table":
      return BROWSER_BUILD ? format(args[0]) : formatTable(args);
    case "dir":
      return !BROWSER_BUILD && util
        ? util.inspect(args[0], { customInspect: false, ...(args[1] as InspectOptions) })
        : format(args[0]);
    default:
      return format(...args);
  }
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
