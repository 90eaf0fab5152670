import { AsyncLocalStorage } from "node:async_hooks";
import { fileURLToPath } from "node:url";
import { isTest, type Scope, type Test } from "../../core/scope/scope";
import { pathWithin } from "../../platform/paths";
import type { Authorship, Run } from "../../run/run";
import type { Completeness } from "../../run/runner";
import { addErrors, fullName, isFailing, isSuite, type NodeTest } from "./internals";
import { mayRerun, preloads } from "./test-file";

const isConcurrent = ({ parent }: NodeTest): boolean =>
  parent !== null && (parent.concurrency > 1 || isConcurrent(parent));

function fileOf({ loc }: NodeTest): string | undefined {
  return loc?.file?.startsWith("file:") ? fileURLToPath(loc.file) : loc?.file;
}

/** Tells the run what the suites, tests and subtests of one process do, and puts errors on them. */
export class NodeTests {
  /** What no test can be failed for. */
  readonly runErrors: unknown[] = [];
  /** Whether a hook outside any test has failed. */
  setupFailed = false;
  /** The test files that Node has loaded into this process, where they are not isolated. */
  readonly files = new Set<string>();
  readonly all = new Set<NodeTest>();
  private readonly context = new AsyncLocalStorage<Scope | undefined>();
  private readonly byTest = new WeakMap<Test, NodeTest>();
  private readonly started = new WeakSet<NodeTest>();

  constructor(
    private readonly run: Run,
    /** Of the code at the top of a file. */
    private readonly authorship: Authorship,
  ) {
    run.trace = () => this.context.getStore();
    run.root.timeLimit = () => Infinity;
  }

  completeness(path: string): Completeness {
    const own = [...this.all].filter((node) => this.pathOf(node) === path);
    const ran = (node: NodeTest): boolean => this.started.has(node) && !node.skipped;
    // A rerun reports the tests that passed before as passing, and does not run them.
    const rerun = mayRerun() && [...this.all].some(({ attempt }) => attempt !== 0);
    const failed = own.some((node) => ran(node) && !node.passed && !node.isTodo);
    return {
      skipped: own.filter((node) => !ran(node)).map(fullName),
      cutShort: rerun || failed || this.setupFailed || this.runErrors.length > 0,
    };
  }

  /** A test file's own code runs from here on or, with null, the tests. */
  loading(path: string | null): void {
    const { run } = this;
    if (!path) return run.enter(run.root, "between");
    this.files.add(path);
    run.enter(run.file(path), "define", this.authorship);
  }

  nodeOf(test: Test | undefined): NodeTest | undefined {
    return test && this.byTest.get(test);
  }

  /** Runs a suite or a test, with its hooks. */
  start(node: NodeTest, action: () => unknown): unknown {
    const { run } = this;
    const parent = this.parentOf(node);
    if (!isTest(parent)) run.enter(parent, "between");
    const scope = isSuite(node)
      ? run.describe(node, parent)
      : run.open(node, { name: fullName(node), parent, concurrent: isConcurrent(node) });
    scope.timeLimit = () => node.timeout ?? Infinity;
    this.started.add(node);
    if (isTest(scope)) this.byTest.set(scope, node);
    return this.context.run(scope, () => {
      run.enter(scope, isTest(scope) ? "beforeEach" : "beforeAll");
      return action();
    });
  }

  hooksStarted(kind: string): void {
    const { run } = this;
    const scope = this.context.getStore();
    if (!kind.startsWith("after") || scope?.ended) return;
    run.enter(scope ?? run.root, isTest(scope) ? "afterEach" : "afterAll");
  }

  /** Binds the body of a test, suite or hook, which is about to run, to its scope. */
  carry(node: NodeTest, body: () => unknown): () => unknown {
    const { run, context } = this;
    if (isSuite(node)) return () => this.define(run.describe(node, this.parentOf(node)), body);
    const scope = context.getStore();
    if (scope && run.find(node) === scope) run.enter(scope, "body");
    else if (isTest(scope) && !scope.ended)
      run.enter(scope, scope.step, { isForeign: () => this.isForeign(fileOf(node) ?? "", scope) });
    return () => context.run(scope, body);
  }

  /** What node:test starts in `report` is no longer this test's. */
  end(node: NodeTest, report: () => unknown): unknown {
    const scope = this.run.find(node);
    if (scope && !scope.ended) {
      const errors = this.run.close(scope, isFailing(node));
      if (isSuite(node) && node.error) this.setupFailed = true;
      // A failure in a skipped or todo test does not fail the run.
      if (node.skipped || node.isTodo) this.runErrors.push(...errors);
      else addErrors(node, errors);
    }
    return this.context.run(undefined, report);
  }

  /** Whether a hook that this file has defined is not meant for a test's own file alone. */
  private isForeign(file: string, test: Test): boolean {
    return this.files.has(file)
      ? file !== test.path
      : preloads().some((one) => pathWithin(one, file) === "");
  }

  private define(suite: Scope, body: () => unknown): unknown {
    const { run, context } = this;
    const { owner, authorship } = run;
    try {
      return context.run(suite, () => (run.enter(suite, "define"), body()));
    } finally {
      run.enter(owner, owner.step, authorship);
    }
  }

  private parentOf(node: NodeTest): Scope {
    const { parent } = node;
    return (parent && this.run.find(parent)) ?? this.run.file(this.pathOf(node));
  }

  private pathOf(node: NodeTest): string {
    if (node.parent?.parent) return this.pathOf(node.parent);
    return (this.files.size ? (node.entryFile ?? fileOf(node)) : undefined) ?? this.run.root.path;
  }
}
