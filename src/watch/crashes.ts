import type { Method } from "../core/intercept/patch";
import { shared } from "../support/shared";
import { platform } from "../platform/platform";
import { hostProcess, onExit } from "../platform/host";
import type { Runner } from "../run/runner";

interface CrashHandlers {
  /** An exception or a rejection that nothing caught is about to reach the runner. */
  uncaught(): void;
  /** Returns whether a run that would pass must fail. */
  exit(code: number): boolean;
}

const previous = shared("crashes", (): { stop?: () => void } => ({}));

/** Runners take a further listener as a sign that the test handles the event, so this adds none. */
function precede(host: NodeJS.EventEmitter, event: string, action: () => void): () => void {
  const [listener] = host.listeners(event) as Method[];
  const count = host.listenerCount(event);
  if (!listener) return () => undefined;
  function wrapper(this: unknown, ...args: unknown[]): unknown {
    if (host.listenerCount(event) === count) action();
    return listener!.apply(this, args);
  }
  // By this field, the runner can still remove its own listener.
  host.off(event, listener).prependListener(event, Object.assign(wrapper, { listener }));
  return () => {
    if (!host.rawListeners(event).includes(wrapper)) return;
    host.off(event, wrapper).prependListener(event, listener);
  };
}

/** Vitest counts the listeners that are added through the window's own method, as the test's. */
function listenInPage(uncaught: () => void): () => void {
  const { addEventListener, removeEventListener } = EventTarget.prototype as never as Record<
    string,
    Method
  >;
  const events = ["error", "unhandledrejection"];
  for (const event of events) addEventListener!.call(globalThis, event, uncaught);
  return () => events.forEach((event) => removeEventListener!.call(globalThis, event, uncaught));
}

/** Listens until the next file's watch starts, since a rejection may come after the last test. */
export function onCrash({ run, layout }: Runner, handlers: CrashHandlers): void {
  previous().stop?.();
  if (!platform.hasProcess) return void (previous().stop = listenInPage(() => handlers.uncaught()));
  const host = hostProcess();
  const exit = host.exit.bind(host);
  const undos = ["uncaughtException", "unhandledRejection"].map((event) =>
    precede(host, event, () => handlers.uncaught()),
  );
  const stopExit = onExit((code) => {
    // At once, since Mocha sets the exit code in a later listener.
    if (handlers.exit(code)) exit(1);
  });
  const stop = (): void => {
    for (const undo of undos) undo();
    stopExit();
  };
  previous().stop = stop;
  if (layout === "sandboxed") run.root.onEnd(stop);
}
