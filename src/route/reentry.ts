import { platform } from "../platform/platform";

/** Knows when a console call comes from the route's own hooks or destination. */
export interface Reentry {
  inside(): boolean;
  run<T>(action: () => T): T;
  close?(): void;
}

/** With `followAsync`, on Node, it also knows their calls that come after an `await` or a timer. */
export function trackReentry(followAsync: boolean): Reentry {
  const context = followAsync && platform.createAsyncContext?.<true>();
  if (context) {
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
