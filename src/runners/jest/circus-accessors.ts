import type { Circus } from "./circus";
import { type CircusHook, type CircusState, type CircusTest, descendants } from "./state";
import { type ExpectState, hasPendingFailure } from "./globals";

function observe<T extends object, Key extends keyof T>(
  object: T,
  key: Key,
  on: { read?(): void; written?(value: T[Key], before: T[Key]): void },
): void {
  let value = object[key];
  Object.defineProperty(object, key, {
    configurable: true,
    enumerable: true,
    get() {
      on.read?.();
      return value;
    },
    set(next: T[Key]) {
      const before = value;
      value = next;
      on.written?.(next, before);
    },
  });
}

/** Tells `circus` whose body is running while the file loads. */
export function followDefinitions(circus: Circus, state: CircusState): void {
  observe(state, "currentDescribeBlock", { written: (block) => circus.defining(block) });
}

/** Feeds `circus` on Jest 27 to 29, which publish no events, by observing their state. */
export function followAccessors(
  circus: Circus,
  state: CircusState,
  expectState: () => ExpectState,
): void {
  const root = state.rootDescribeBlock;
  const concurrentErrors = new WeakMap<CircusTest, unknown[]>();
  let hooksRun = false;

  const rootHook = (type: CircusHook["type"], fn: () => void): CircusHook =>
    Object.assign({ type, fn, parent: root }, { asyncError: new Error(), seenDone: false });

  const start = (): void => {
    for (const block of [root, ...descendants(root)]) {
      if (block.type === "test") {
        // Circus clears this just before it runs the body.
        observe(block, "seenDone", { written: (done) => void (done || circus.bodyStarted()) });
        continue;
      }
      // Circus reads `fn` just before it calls it.
      for (const hook of block.hooks) observe(hook, "fn", { read: () => circus.hookStarted(hook) });
    }
    root.hooks.unshift(rootHook("beforeAll", () => void (hooksRun = true)));
    root.hooks.push(rootHook("afterAll", () => circus.runFinished()));
    circus.runStarted();
  };

  const finish = (test: CircusTest): void => {
    const errors = circus.testDone(
      test,
      test.errors.length > 0 || hasPendingFailure(expectState()),
    );
    if (!test.concurrent) return;
    // A retry does not run a concurrent test again here: it awaits the first attempt's promise.
    const earlier = concurrentErrors.get(test);
    if (earlier) test.errors.push(...earlier);
    else concurrentErrors.set(test, errors);
  };

  observe(state, "hasStarted", { written: start });
  observe(state, "currentlyRunningTest", {
    written(test, before) {
      if (!test) return void (before && finish(before));
      // Circus runs no hooks in a file whose tests are all skipped.
      if (hooksRun) circus.testStarted(test);
      else circus.runFinished();
    },
  });
}
