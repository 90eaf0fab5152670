import { Call, occur } from "../../core/call/call";
import { Origin } from "../../core/call/origin";
import { currentForwarding } from "../../core/intercept/forwarding";
import { submit } from "../../core/intercept/intercept";
import { addPatch, type Method, type Patch, removePatch } from "../../core/intercept/patch";
import { currentTest } from "../../core/scope/scope";
import type { Pipeline } from "../pipeline";
import type { Target } from "../target";

/** A pino child inherits its methods, and its parent replaces them when its level is set. */
export function followInherited(patches: Iterable<Patch>): void {
  for (const patch of patches) {
    if (patch.saved) continue;
    const parent = Object.getPrototypeOf(patch.target) as Record<string, Method>;
    patch.next = function (...args) {
      return parent[patch.key]!.apply(this, args);
    };
  }
}

/**
 * A logger's children and timers go round the methods that the route has replaced, and so does a
 * pino logger once its level is set. All of them come to its innermost write. This sends such a
 * line through the route. Returns the function that stops it.
 */
export function routeWhole({ object, logger, patched }: Target, pipeline: Pipeline): () => void {
  const innermost = logger?.innermost;
  if (!innermost) return () => undefined;

  function write(this: unknown, ...args: unknown[]): unknown {
    const line = patch.removed ? undefined : innermost!.read(this as object, args, patch.next!);
    if (!line) return patch.next!.apply(this, args);
    // A child's line comes through its own route first, and then through its parent's.
    const printer = currentForwarding()?.printingOn;
    if (printer === object || Object.prototype.isPrototypeOf.call(printer ?? {}, object))
      return line.finish(...line.args);
    const occurrence = occur(new Origin(write), currentTest(), write, object);
    const call = new Call(line.level, line.args, occurrence);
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
