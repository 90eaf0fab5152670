import type { Call } from "../core/call/call";
import { standIn } from "../core/call/format";
import { platform } from "../platform/platform";

const LABELLED = ["count", "countReset", "time", "timeLog", "timeEnd"];

/** The call itself or, where the real method would throw on its arguments, a readable stand-in. */
export function printable(call: Call): Call {
  const { level, args, text } = call;
  if (!LABELLED.includes(level)) return call.garbled ? call.withText(text) : call;
  try {
    platform.format(`${args[0] as string}`, ...args.slice(1));
    return call;
  } catch {
    return call.with(
      args.map((arg) => standIn([arg])),
      level,
      text,
    );
  }
}
