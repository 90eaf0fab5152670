import { platform } from "../../platform/platform";

const { format, layOut } = platform;

const headed = (heading: string, args: readonly unknown[]): string =>
  [heading, format(...args)].filter(Boolean).join(": ");

/** What Node's console prints for a call that needs no state. Throws where Node would. */
export function formatCall(level: string, args: readonly unknown[]): string {
  if (layOut && (level === "table" || level === "assert" || level === "dir")) {
    return layOut(level, args);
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
