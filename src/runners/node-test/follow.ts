import type { Method } from "../../core/intercept/patch";
import { dropOwnFrames } from "../../failure/own-frames";
import {
  isFile,
  missingFields,
  missingMethods,
  type NodeTest,
  onFirstTest,
  onLoading,
  prototypeOf,
  rootOf,
} from "./internals";
import type { NodeTests } from "./tests";
import { isRunnerProcess } from "./test-file";

interface Findings {
  /** This process has a test of its own. */
  onTest(): void;
  /** Its tests cannot be followed. */
  onRefusal(reason: string): void;
}

/** Tells `tests` what node:test does. That runs tests and hooks in the context that defined them. */
export function follow(tests: NodeTests, findings: Findings): void {
  const followed = new WeakSet<NodeTest>();

  let root: NodeTest | undefined;

  function meetRoot(node: NodeTest): void {
    if (root === rootOf(node)) return;
    onLoading((root = rootOf(node)), (path) => {
      findings.onTest();
      tests.loading(path);
    });
  }

  function lacks(names: readonly string[]): boolean {
    if (!names.length) return false;
    findings.onRefusal(
      `the tests of Node ${process.version} have no ${names.join(" or ")}, so no call can be put down to a test and no mock restored. Use Node 20 to 26.`,
    );
    return true;
  }

  /** Returns whether it is a test or a suite that can be followed. */
  function examine(node: NodeTest): boolean {
    if (isFile(node) || lacks(missingFields(node)) || !node.parent) return false;
    if (followed.has(rootOf(node).subtests[0] ?? node)) findings.onTest();
    else
      findings.onRefusal(
        "a test was defined before it was loaded. Run node --import ./watch.mjs --test.",
      );
    meetRoot(node);
    tests.all.add(node);
    return true;
  }

  function followOne(node: NodeTest): void {
    const { run, postRun } = node;
    followed.add(node);
    node.run = (...args) => {
      const action = (): unknown => run.apply(node, args);
      return examine(node) ? tests.start(node, action) : action();
    };
    node.postRun = (...args) => {
      const report = (): unknown => postRun.apply(node, args);
      return missingFields(node).length ? report() : tests.end(node, report);
    };
  }

  function followAll(prototype: NodeTest): void {
    const { createHook, createSubtest, fail, runHook, runInAsyncScope } = prototype;
    prototype.createSubtest = function (...args) {
      const node = createSubtest.apply(this, args) as NodeTest;
      followOne(node);
      examine(node);
      return node;
    };
    prototype.createHook = function (...args) {
      meetRoot(this as NodeTest);
      return createHook.apply(this, args);
    };
    prototype.fail = function (...args) {
      dropOwnFrames(args[0]);
      return fail.apply(this, args);
    };
    prototype.runHook = function (...args) {
      tests.hooksStarted(args[0] as string);
      return runHook.apply(this, args);
    };
    prototype.runInAsyncScope = function (action, receiver, ...args) {
      const own = (): unknown => (action as Method).apply(receiver, args);
      return runInAsyncScope.call(this, tests.carry(this as NodeTest, own));
    };
  }

  let hasSeen = false;
  onFirstTest((first, isNew) => {
    hasSeen = true;
    if (lacks(missingMethods(first))) return;
    followAll(prototypeOf(first));
    // Where an earlier preload has made the root, this is a test, and too far on for `createSubtest`.
    if (isNew) followOne(first);
    else examine(first);
    // By then it has its fields.
    queueMicrotask(() => void (first.constructor.name === "Test" && meetRoot(first)));
  });
  // Without isolation, the runner's process has made its root before it loads us. One hook shows us
  // the prototype, and the next the root, before the first file's code runs.
  queueMicrotask(() => {
    if (hasSeen || !isRunnerProcess()) return;
    for (let hooks = 0; hooks < 2; hooks++)
      process.getBuiltinModule?.("node:test").after(() => undefined);
  });
}
