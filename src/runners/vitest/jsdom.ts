import type { EventEmitter } from "node:events";
import { isPatched, type Method } from "../../core/intercept/patch";
import type { Scope } from "../../core/scope/scope";

const EVENT = "jsdomError";

/** Vitest's jsdom reports its errors to a console that tests never see. Jest's uses theirs. */
export function forwardJsdomErrors(file: Scope): void {
  const { jsdom } = globalThis as { jsdom?: { virtualConsole?: EventEmitter } };
  const emitter = jsdom?.virtualConsole;
  if (typeof emitter?.listeners !== "function") return;

  const usual = emitter.listeners(EVENT) as Method[];
  const forward = (error: unknown): void => {
    if (isPatched(console, "error")) console.error(error);
    else for (const listener of usual) listener(error);
  };
  emitter.removeAllListeners(EVENT).on(EVENT, forward);
  file.onEnd(() => {
    emitter.off(EVENT, forward);
    for (const listener of usual) emitter.on(EVENT, listener);
  });
}
