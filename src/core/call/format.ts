import { platform } from "../../platform/platform";
import { portableFormat } from "../../platform/portable-format";
import { pages, withMappedFrames } from "./frames";

const { format, layOut } = platform;

function withHeading(level: string, args: readonly unknown[], join: typeof format): string {
  if (level !== "assert" && level !== "trace") return join(...args);
  const parts =
    level === "trace" ? ["Trace", join(...args)] : ["Assertion failed", join(...args.slice(1))];
  return parts.filter(Boolean).join(": ");
}

/** What Node's console prints for a call that needs no state. Throws where Node would. */
export function formatCall(level: string, args: readonly unknown[]): string {
  if (layOut && (level === "table" || level === "assert" || level === "dir")) {
    return layOut(level, args);
  }
  const text = withHeading(level, args, format);
  const map = format === portableFormat && pages().map;
  return map ? withMappedFrames(text, map) : text;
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
