import { makeDisposable } from "../support/disposable";
import { intercept } from "../core/intercept/intercept";
import { routeWhole } from "./loggers/whole";
import { checkRouteOptions, type RouteOptions, WHERE } from "./options";
import { Pipeline } from "./pipeline";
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
  const stopWhole = enabled ? routeWhole(target, pipeline) : undefined;
  const restore = (): void => {
    interception.remove();
    stopWhole?.();
    pipeline.reentry.close?.();
  };
  return makeDisposable(restore, restore);
}
