import { Call, occur } from "../../core/call/call";
import { Origin } from "../../core/call/origin";
import { currentForwarding } from "../../core/intercept/forwarding";
import { submit } from "../../core/intercept/intercept";
import { addPatch, removePatch } from "../../core/intercept/patch";
import { currentTest } from "../../core/scope/scope";
import type { Pipeline } from "../pipeline";
import type { Target } from "../target";

/**
 * A logger's children and timers go round the methods that the route has replaced, and so does a
 * pino logger once its level is set. All of them come to its innermost write. This sends such a
 * line through the route. Returns the function that stops it.
 */
export function routeWhole(
  { object, logger, patched, excluded }: Target,
  pipeline: Pipeline,
): () => void {
  const innermost = logger?.innermost;
  if (!innermost) return () => undefined;

  function write(this: unknown, ...args: unknown[]): unknown {
    const line =
      patch.removed || pipeline.suspended
        ? undefined
        : innermost!.read(this as object, args, patch.next!);
    if (!line || excluded.includes(line.level)) return patch.next!.apply(this, args);
    if (currentForwarding()?.printingOn === object) return line.finish(...line.args);
    const call = new Call(line.level, line.args, occur(new Origin(write), currentTest(), write));
    // A child may have a level of its own, which the route has no method for.
    if (!patched.includes(line.level))
      return pipeline.toTarget(call, ({ args }) => line.finish(...args));
    return submit(object, call, line.finish);
  }

  const patch = addPatch(object, innermost.key as string, write);
  return () => {
    if (patch.removed) return;
    removePatch(patch);
    logger.afterRestore?.();
  };
}
