// Vitest's DOM environments have consoles of their own, which tests never see. Jest's jsdom uses
// the tests' console. These send a call there too, wherever a mock or the watch is listening.

import type { EventEmitter } from "node:events";
import { CONSOLE_LEVELS, levelsOf } from "../../core/call/levels";
import { addPatch, isPatched, type Method, removePatch } from "../../core/intercept/patch";
import { requirePackage } from "../../platform/require";
import type { Scope } from "../../core/scope/scope";

interface Environments {
  jsdom?: { virtualConsole?: EventEmitter };
  happyDOM?: object;
}

/** Returns whether anything was listening. */
function forward(level: string, args: readonly unknown[]): boolean {
  if (!isPatched(console, level)) return false;
  (Reflect.get(console, level) as Method)(...args);
  return true;
}

function followJsdom(emitter: EventEmitter, file: Scope): void {
  for (const event of ["jsdomError", ...CONSOLE_LEVELS]) {
    const usual = emitter.listeners(event) as Method[];
    const listener: Method = (...args) => {
      if (forward(event === "jsdomError" ? "error" : event, args)) return;
      for (const one of usual) one(...args);
    };
    emitter.removeAllListeners(event).on(event, listener);
    file.onEnd(() => {
      emitter.off(event, listener);
      for (const one of usual) emitter.on(event, one);
    });
  }
}

/** Vitest gives happy-dom Node's own console, before it puts its own in the global one's place. */
function followHappyDom(file: Scope): void {
  const pageConsole = requirePackage<object>("console");
  if (pageConsole === console) return;
  let forwarding = false;
  for (const level of levelsOf(pageConsole)) {
    const patch = addPatch(pageConsole, level, (...args) => {
      // A test may make Node's console the global one, or a copy of it.
      if (forwarding || pageConsole === console) return patch.next?.apply(pageConsole, args);
      forwarding = true;
      try {
        return forward(level, args) ? undefined : patch.next?.apply(pageConsole, args);
      } finally {
        forwarding = false;
      }
    });
    file.onEnd(() => removePatch(patch));
  }
}

export function followDomConsoles(file: Scope): void {
  const { jsdom, happyDOM } = globalThis as Environments;
  if (typeof jsdom?.virtualConsole?.listeners === "function")
    followJsdom(jsdom.virtualConsole, file);
  if (happyDOM) followHappyDom(file);
}
