import type { Call } from "../core/call/call";
import { standIn } from "../core/call/format";
import { isLabelledLevel } from "../core/call/levels";
import { platform } from "../platform/platform";

/** The call itself or, where the real method would throw on its arguments, a readable stand-in. */
export function printable(call: Call): Call {
  const { level, args, text } = call;
  if (!isLabelledLevel(level)) return call.garbled ? call.withText(text) : call;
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
