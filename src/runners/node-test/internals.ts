// node:test has no hook for the end of a suite or for a test's result, so its own objects are used.
// private-names.json lists what we rely on.

import { createHook, executionAsyncResource } from "node:async_hooks";
import type { Method } from "../../core/intercept/patch";
import { messageOf } from "../../support/error";
import { dropOwnFrames } from "../../failure/own-frames";

export interface NodeTest {
  name: string;
  /** Null for the root, and for a hook. */
  parent: NodeTest | null;
  subtests: NodeTest[];
  /** `"suite"` for a `describe`. */
  reportedType?: string;
  loc?: { file?: string };
  /** The test file that was loading when it was defined. On the root: the one that is loading. */
  entryFile?: string | null;
  /** How many runs came before, under `--test-rerun-failures`. */
  attempt?: number;
  concurrency: number;
  timeout?: number | null;
  passed: boolean;
  error: unknown;
  skipped: boolean;
  isTodo: boolean;
  diagnostic(text: string): void;
  fail: Method;
  run: Method;
  postRun: Method;
  /** Runs the hooks of one kind, for the test in `args`. */
  runHook: Method;
  runInAsyncScope: Method;
  createSubtest: Method;
  createHook: Method;
}

const METHODS = ["run", "postRun", "runHook", "createSubtest", "diagnostic", "fail"];
const FIELDS = [
  "name",
  "parent",
  "subtests",
  "concurrency",
  "passed",
  "error",
  "skipped",
  "isTodo",
];

export const missingMethods = (test: object): string[] => METHODS.filter((one) => !(one in test));
export const missingFields = (test: object): string[] => FIELDS.filter((one) => !(one in test));

export const rootOf = (test: NodeTest): NodeTest => (test.parent ? rootOf(test.parent) : test);
export const isSuite = ({ reportedType }: NodeTest): boolean => reportedType === "suite";
/** What `run()` makes for each file that it starts a process for. */
export const isFile = (test: NodeTest): boolean => test.constructor.name === "FileTest";

export function fullName({ name, parent }: NodeTest): string {
  return parent?.parent ? `${fullName(parent)} ${name}` : name;
}

/** Node marks a parent as failed through a subtest only after we have judged it. */
export function isFailing({ passed, skipped, subtests }: NodeTest): boolean {
  return (!passed && !skipped) || subtests.some((one) => !one.passed && !one.isTodo);
}

/** The prototype that tests, suites and hooks share. */
export function prototypeOf(test: object): NodeTest {
  const prototype = Object.getPrototypeOf(test) as object;
  return "createSubtest" in prototype ? prototypeOf(prototype) : (test as NodeTest);
}

/**
 * Calls `found` with the first of node:test's objects to show itself: as it is being made, so with
 * no fields yet, or else as it runs.
 */
export function onFirstTest(found: (test: NodeTest, isNew: boolean) => void): void {
  const look = (resource: object, type?: string): void => {
    if (type !== "Test" && !("createSubtest" in resource)) return;
    hook.disable();
    found(resource as NodeTest, type !== undefined);
  };
  const hook = createHook({
    init: (_id, type, _trigger, resource) => look(resource, type),
    before: () => look(executionAsyncResource()),
  }).enable();
}

/** Tells which test file `run()` is loading into this process, and null after the last. */
export function onLoading(root: NodeTest, loading: (path: string | null) => void): void {
  // A root that has a place is a single file's.
  if (root.loc) return;
  let { entryFile } = root;
  Object.defineProperty(root, "entryFile", {
    get: () => entryFile,
    set: (path: string | null) => loading((entryFile = path)),
  });
  if (entryFile) loading(entryFile);
}

/** TAP escapes a line break in a diagnostic, and JUnit makes a broken element of an empty one. */
export function addLines(test: NodeTest, text: string): void {
  for (const line of text.trimEnd().split("\n")) test.diagnostic(line || " ");
}

/** Fails a test whose own code has finished. Only its first error is kept, so the rest are printed. */
export function addErrors(test: NodeTest, errors: readonly unknown[]): void {
  for (const cause of errors) {
    const message = messageOf(cause);
    if (!test.passed && test.error) addLines(test, message);
    else {
      dropOwnFrames(cause);
      test.error = Object.assign(new Error(message, { cause }), {
        code: "ERR_TEST_FAILURE",
        failureType: "testCodeFailure",
        stack: `Error [ERR_TEST_FAILURE]: ${message}`,
      });
      test.passed = false;
    }
  }
}
