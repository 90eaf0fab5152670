import type { Circus, CircusBlock, CircusHook, CircusTest } from "./circus";

interface CircusEvent {
  name: string;
  test: CircusTest;
  hook: CircusHook;
  describeBlock: CircusBlock;
}

/** Circus's own handlers settle a test's errors, and a later one tells the reporters. */
const OWN_HANDLERS = 3;

/** Feeds `circus` from Jest 30's list of event handlers. Returns false where there is no list. */
export function followEvents(circus: Circus): boolean {
  const handlers: unknown = Reflect.get(globalThis, Symbol.for("EVENT_HANDLERS"));
  if (!Array.isArray(handlers) || handlers.length < OWN_HANDLERS) return false;

  handlers.splice(OWN_HANDLERS, 0, (event: CircusEvent): void => {
    switch (event.name) {
      case "run_start":
        return circus.runStarted();
      case "hook_start":
        return circus.hookStarted(event.hook);
      case "test_start":
        return circus.testStarted(event.test);
      case "test_done":
      case "test_skip":
      case "test_todo":
        return void circus.testDone(event.test, event.test.errors.length > 0);
      case "run_describe_finish":
        return circus.enter(event.describeBlock.parent);
      case "run_finish":
        return circus.runFinished();
    }
  });
  return true;
}
