import { makeDisposable } from "../support/disposable";
import { intercept } from "../core/intercept/intercept";
import { followInherited, routeWhole } from "./loggers/whole";
import { checkRouteOptions, type RouteOptions, WHERE } from "./options";
import { redactAtOutlets } from "./outlets";
import { Pipeline } from "./pipeline";
import { enforce } from "./redact/in-force";
import { targetOf } from "./target";

/**
 * Mutes, filters, decorates, redacts and forwards console output. Returns a function that puts the
 * console back, which also works with `using`.
 *
 * @example
 * const restore = routeConsole({
 *   mute: [{ from: "node_modules/chatty" }],
 *   redact: [/sk-\w+/],
 *   to: logger,
 * });
 */
export function routeConsole(options: RouteOptions = {}): (() => void) & Disposable {
  checkRouteOptions(options);
  const target = targetOf(options);
  const pipeline = new Pipeline({ ...options }, target);
  const enabled = options.enabled ?? true;

  // A winston logger's `clear` removes its transports.
  if (enabled && options.clearOnLoad && !target.logger && !pipeline.suspended) {
    (target.object as Partial<Console>).clear?.();
  }
  const interception = intercept(WHERE, target.object, {
    levels: enabled ? target.patched : [],
    handle: (call, beneath) => pipeline.handle(call, beneath),
  });
  if (target.logger) followInherited(interception.patches.values());
  const stopRedacting = enabled ? enforce(target.object, pipeline.secrets) : undefined;
  const stopWhole = enabled ? routeWhole(target, pipeline) : undefined;
  const stopOutlets = enabled && pipeline.secrets.length ? redactAtOutlets(target) : undefined;
  const restore = (): void => {
    interception.remove();
    stopWhole?.();
    stopOutlets?.();
    stopRedacting?.();
    pipeline.reentry.close?.();
  };
  return makeDisposable(restore, restore);
}
