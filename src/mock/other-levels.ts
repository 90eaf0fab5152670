import { type Call, lastOrder } from "../core/call/call";
import { opensGroup, printingLevelsOf } from "../core/call/levels";
import type { Beneath } from "../core/intercept/beneath";
import { whileForwarding } from "../core/intercept/forwarding";
import { intercept, type Interception } from "../core/intercept/intercept";
import { isBuiltIn, isLowest } from "../core/intercept/patch";
import type { MockRecording } from "./mock-recording";

/** Node's `table` prints through `log`, and `assert` through `warn`. There the mock takes them. */
function printThroughMock(call: Call, beneath: Beneath): unknown {
  const { method, receiver } = beneath.foreign;
  return beneath.passTo(
    (...args) => whileForwarding(undefined, () => method?.apply(receiver, args)),
    call,
  );
}

/** Records the levels that a mock leaves alone, for the matchers. Their calls go on as usual. */
export function followOtherLevels(
  where: string,
  { levels, otherLevels, otherLog }: MockRecording,
  isOurs: (call: Call) => boolean,
): Interception {
  for (const level of printingLevelsOf(console)) {
    if (!levels.includes(level)) otherLevels.add(level);
  }
  const interception = intercept(where, console, {
    levels: [...otherLevels],
    handle(call, beneath) {
      if (call.silent || !isOurs(call)) return beneath.pass(call);
      const before = lastOrder();
      // Every mock follows groups, and lets their labels print.
      const mayEcho = !opensGroup(call.level) && isLowest(interception.patches.get(call.level)!);
      const result = mayEcho ? printThroughMock(call, beneath) : beneath.pass(call);
      const cameAsAnother = mayEcho && lastOrder() > before && isBuiltIn(beneath.foreign.method);
      if (cameAsAnother) otherLevels.delete(call.level);
      else otherLog.add(call);
      return result;
    },
  });
  return interception;
}
