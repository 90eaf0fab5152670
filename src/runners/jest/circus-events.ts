import type { Circus } from "./circus";
import type { CircusBlock, CircusHook, CircusTest } from "./state";

interface CircusEvent {
  name: string;
  test: CircusTest;
  hook: CircusHook;
  describeBlock: CircusBlock;
}

/** The first handler after circus's own three, which settle a test's errors. */
const POSITION = 3;

type Handler = (event: CircusEvent, state: unknown) => unknown;

/** Feeds `circus` from Jest 30's list of event handlers. Returns false where there is no list. */
export function followEvents(circus: Circus): boolean {
  const handlers: unknown = Reflect.get(globalThis, Symbol.for("EVENT_HANDLERS"));
  if (!Array.isArray(handlers) || typeof handlers[POSITION] !== "function") return false;

  const follow = (event: CircusEvent): void => {
    switch (event.name) {
      case "run_start":
        return circus.runStarted();
      case "hook_start":
        return circus.hookStarted(event.hook);
      case "test_start":
        return circus.testStarted(event.test);
      case "test_fn_start":
        return circus.bodyStarted();
      case "run_describe_start":
        return circus.blockStarted(event.describeBlock);
      case "describe_retry":
        return circus.blockRetried(event.describeBlock);
      case "test_done":
      case "test_skip":
      case "test_todo":
        return void circus.testDone(event.test, event.test.errors.length > 0);
      case "run_finish":
        return circus.runFinished();
    }
  };
  // Circus awaits each handler for each event, so sharing a place is cheaper than taking one.
  const next = handlers[POSITION] as Handler;
  handlers[POSITION] = (event: CircusEvent, state: unknown) => {
    follow(event);
    return next(event, state);
  };
  return true;
}
