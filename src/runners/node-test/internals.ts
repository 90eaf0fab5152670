// node:test has no hook for the end of a suite or for a test's result, so its own objects are used.

import { createHook } from "node:async_hooks";
import type { Method } from "../../core/intercept/patch";
import { messageOf } from "../../failure/error";

export interface NodeTest {
  name: string;
  parent: NodeTest | null;
  /** `"suite"` for a `describe`. */
  reportedType?: string;
  loc?: { file?: string };
  concurrency: number;
  fn: Method;
  passed: boolean;
  error: unknown;
  skipped: boolean;
  isTodo: boolean;
  filtered?: boolean;
  diagnostic(text: string): void;
  run: Method;
  postRun: Method;
  /** Runs the hooks of one kind, for the test in `args`. */
  runHook: Method;
  runInAsyncScope: Method;
  createSubtest: Method;
}

export const rootOf = (test: NodeTest): NodeTest => (test.parent ? rootOf(test.parent) : test);

const METHODS = ["run", "postRun", "runHook", "createSubtest", "diagnostic"];

/**
 * Calls `found` with the first of node:test's objects that is made, and the prototype of them all.
 * The prototype is undefined where it is not what we know.
 */
export function onFirstTest(found: (test: object, prototype: NodeTest | undefined) => void): void {
  const hook = createHook({
    init(_id, type, _trigger, resource) {
      if (type !== "Test") return;
      hook.disable();
      let prototype = Object.getPrototypeOf(resource) as object | null;
      while (prototype && !Object.hasOwn(prototype, "createSubtest"))
        prototype = Object.getPrototypeOf(prototype) as object | null;
      const known =
        prototype && METHODS.every((name) => typeof Reflect.get(prototype, name) === "function");
      found(resource, known ? (prototype as NodeTest) : undefined);
    },
  }).enable();
}

/** Fails a test whose own code has finished. Only its first error is kept, so the rest are printed. */
export function addErrors(test: NodeTest, errors: readonly unknown[]): void {
  for (const cause of errors) {
    const message = messageOf(cause);
    if (!test.passed && test.error) test.diagnostic(message);
    else {
      const failure = { code: "ERR_TEST_FAILURE", failureType: "testCodeFailure" };
      test.error = Object.assign(new Error(message, { cause }), failure);
      test.passed = false;
    }
  }
}
