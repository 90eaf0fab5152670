import { BROWSER_BUILD } from "../core/build";
import { builtin } from "../core/node";

/** Knows when a console call comes from the route's own hooks or destination. */
export interface Reentry {
  inside(): boolean;
  run<T>(action: () => T): T;
  close?(): void;
}

/** With `followAsync`, on Node, it also knows their calls that come after an `await` or a timer. */
export function trackReentry(followAsync: boolean): Reentry {
  const hooks = !BROWSER_BUILD && followAsync && builtin("async_hooks");
  if (!BROWSER_BUILD && hooks) {
    const context = new hooks.AsyncLocalStorage<true>();
    return {
      inside: () => context.getStore() === true,
      run: (action) => context.run(true, action),
      close: () => context.disable(),
    };
  }
  let depth = 0;
  return {
    inside: () => depth > 0,
    run(action) {
      depth++;
      try {
        return action();
      } finally {
        depth--;
      }
    },
  };
}
