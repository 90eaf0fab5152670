import { AsyncLocalStorage } from "node:async_hooks";
import { fileURLToPath } from "node:url";
import type { Method } from "../../core/intercept/patch";
import { Scope, Test } from "../../core/scope/scope";
import type { Coverage } from "../../report/baseline/measurement";
import type { FilesInProcess } from "../files-in-process";
import type { FileRun, Lifecycle, Phase } from "../runner";
import { addErrors, type NodeTest } from "./internals";

/** A suite or a test, once it has started. */
interface Place {
  readonly scope: Scope;
  readonly node: NodeTest;
  phase: Phase;
}

const isSuite = ({ reportedType }: NodeTest): boolean => reportedType === "suite";
const isConcurrent = ({ parent }: NodeTest): boolean =>
  parent !== null && (parent.concurrency > 1 || isConcurrent(parent));

function fullName({ name, parent }: NodeTest): string {
  return parent?.parent ? `${fullName(parent)} ${name}` : name;
}

/** Follows the suites, tests and subtests of one process. */
export class NodeLifecycle implements Lifecycle {
  /** What no test can be failed for. */
  readonly runErrors: unknown[] = [];
  /** Whether a hook outside any test has failed. */
  setupFailed = false;
  private readonly context = new AsyncLocalStorage<Place | undefined>();
  private readonly places = new Map<NodeTest, Place>();
  private readonly byScope = new WeakMap<Scope, NodeTest>();
  private readonly running = new Set<Place>();
  private readonly all: NodeTest[] = [];
  private rootPhase: Phase = "import";

  constructor(
    private readonly file: FileRun,
    private readonly files: FilesInProcess,
    /** Whether the process runs several test files. */
    private readonly shared: boolean,
  ) {}

  currentTest(): Test | undefined {
    const scope = this.place()?.scope;
    return scope instanceof Test ? scope : undefined;
  }

  tracedTest(): Test | undefined {
    const scope = this.context.getStore()?.scope;
    return scope instanceof Test ? scope : undefined;
  }

  currentSuite(): Scope | undefined {
    return this.place()?.scope ?? this.files.scope;
  }

  phase(): Phase {
    return this.place()?.phase ?? this.rootPhase;
  }

  coverage(path: string): Coverage {
    const own = this.all.filter((node) => this.pathOf(node) === path);
    return {
      skipped: own.filter((node) => node.skipped || node.filtered).map(fullName),
      cutShort:
        this.setupFailed ||
        own.some((node) => !node.passed && !node.skipped && !node.filtered && !node.isTodo),
    };
  }

  nodeOf(test: Test | undefined): NodeTest | undefined {
    return test && this.byScope.get(test);
  }

  /** Carries our context into tests and hooks, which node:test runs in the one that defined them. */
  followAll(prototype: NodeTest, onCreated: (parent: NodeTest) => void): void {
    const { context } = this;
    const { createSubtest, runHook, runInAsyncScope } = prototype;
    const created = (parent: NodeTest, node: NodeTest): NodeTest => {
      onCreated(parent);
      this.follow(node);
      return node;
    };
    const hookStarted = (kind: string): void => this.hookStarted(kind);
    const bodyStarted = (node: NodeTest): void => this.bodyStarted(node);

    prototype.createSubtest = function (...args) {
      return created(this as NodeTest, createSubtest.apply(this, args) as NodeTest);
    };
    prototype.runHook = function (...args) {
      hookStarted(args[0] as string);
      return runHook.apply(this, args);
    };
    prototype.runInAsyncScope = function (action, receiver, ...args) {
      const place = context.getStore();
      if (action === (this as NodeTest).fn) bodyStarted(this as NodeTest);
      const carried: Method = () =>
        context.run(place, () => (action as Method).apply(receiver, args));
      return runInAsyncScope.call(this, carried);
    };
  }

  private follow(node: NodeTest): void {
    const { run, postRun } = node;
    this.all.push(node);
    node.run = (...args) => this.context.run(this.start(node), () => run.apply(node, args));
    node.postRun = (...args) => {
      this.end(node);
      // What node:test starts from here on is not this test's.
      return this.context.run(undefined, () => postRun.apply(node, args));
    };
  }

  private start(node: NodeTest): Place {
    const { observer } = this.file;
    this.rootPhase = "between";
    if (!node.parent?.parent) this.files.enter(this.pathOf(node));
    const around = [...this.running].findLast((one) => isWithin(node, one.node))?.scope as
      Test | undefined;
    const scope = isSuite(node)
      ? new Scope()
      : new Test(fullName(node), isConcurrent(node), undefined, around);
    const place: Place = { scope, node, phase: isSuite(node) ? "beforeAll" : "test" };
    this.places.set(node, place);
    this.byScope.set(scope, node);
    if (scope instanceof Test) {
      this.running.add(place);
      observer?.testStarted(scope);
    } else observer?.suiteStarted(scope);
    return place;
  }

  private hookStarted(kind: string): void {
    const place = this.context.getStore();
    if (!place) {
      if (kind === "after") this.rootPhase = "afterAll";
      return;
    }
    const inTest = place.scope instanceof Test;
    if (kind === "after" || kind === "afterEach") place.phase = inTest ? "afterEach" : "afterAll";
    if (inTest) this.file.observer?.stepStarted("hook");
  }

  private bodyStarted(node: NodeTest): void {
    if (this.places.get(node)?.scope instanceof Test) this.file.observer?.stepStarted("body");
  }

  private end(node: NodeTest): void {
    const place = this.places.get(node);
    if (!place) return;
    this.places.delete(node);
    const errors = place.scope.end(!node.passed && !node.skipped);
    this.running.delete(place);
    place.phase = "between";
    if (isSuite(node) && node.error) this.setupFailed = true;
    // A failure in a skipped or todo test does not fail the run.
    if (node.skipped || node.isTodo) this.runErrors.push(...errors);
    else addErrors(node, errors);

    const outer = this.places.get(node.parent!);
    if (outer?.scope instanceof Test)
      this.context.run(outer, () => this.file.observer?.stepStarted("body"));
    else if (!this.running.size) this.file.observer?.suiteResumed(outer?.scope ?? this.files.scope);
  }

  /** Code that a suite started, such as a server, works for the test that is running alone. */
  private place(): Place | undefined {
    const place = this.context.getStore();
    if (place?.scope instanceof Test) return place;
    const latest = [...this.running].at(-1);
    const inner = latest && place && isWithin(place.node, latest.node);
    return latest && !inner && !(latest.scope as Test).concurrent ? latest : place;
  }

  private pathOf(node: NodeTest): string {
    if (node.parent?.parent) return this.pathOf(node.parent);
    const path = this.shared ? node.loc?.file : undefined;
    return path?.startsWith("file:") ? fileURLToPath(path) : (path ?? this.file.firstPath);
  }
}

function isWithin({ parent }: NodeTest, other: NodeTest): boolean {
  return parent !== null && (parent === other || isWithin(parent, other));
}
