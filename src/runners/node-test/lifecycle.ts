import { AsyncLocalStorage } from "node:async_hooks";
import { fileURLToPath } from "node:url";
import { Scope, Test } from "../../core/scope/scope";
import type { Completeness } from "../../run/runner";
import { DescribeBodies } from "../../run/describe-bodies";
import type { FilesInProcess } from "../../run/files-in-process";
import type { FileRun, Lifecycle, Phase } from "../../run/runner";
import { runningAlone } from "../../run/running-alone";
import { addErrors, fullName, isFailing, isSuite, isWithin, type NodeTest } from "./internals";
import { mayRerun, sharesProcess } from "./test-file";

/** A suite or a test, once it has started. */
interface Place {
  readonly scope: Scope;
  readonly node: NodeTest;
  phase: Phase;
}

const isConcurrent = ({ parent }: NodeTest): boolean =>
  parent !== null && (parent.concurrency > 1 || isConcurrent(parent));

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
  private readonly all = new Set<NodeTest>();
  private readonly started = new WeakSet<NodeTest>();
  private readonly bodies: DescribeBodies<NodeTest>;
  private readonly shared = sharesProcess();
  private rootPhase: Phase = "import";

  constructor(
    private readonly file: FileRun,
    private readonly files: FilesInProcess,
  ) {
    this.bodies = new DescribeBodies(file, (suite) => this.places.has(suite));
  }

  get hasTests(): boolean {
    return this.all.size > 0;
  }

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

  nodeOf(test: Test | undefined): NodeTest | undefined {
    return test && this.byScope.get(test);
  }

  add(node: NodeTest): void {
    this.all.add(node);
  }

  /** Runs a suite or a test, with its hooks. */
  run(node: NodeTest, action: () => unknown): unknown {
    const { observer } = this.file;
    this.rootPhase = "between";
    if (!node.parent?.parent) this.files.enter(this.pathOf(node));
    const around = [...this.running].findLast((one) => isWithin(node, one.node))?.scope as
      Test | undefined;
    const scope = isSuite(node)
      ? new Scope()
      : new Test(fullName(node), isConcurrent(node), undefined, around);
    const place: Place = { scope, node, phase: isSuite(node) ? "beforeAll" : "test" };
    this.started.add(node);
    this.places.set(node, place);
    this.byScope.set(scope, node);
    if (scope instanceof Test) {
      this.running.add(place);
      observer?.testStarted(scope);
    } else observer?.suiteStarted(scope);
    return this.context.run(place, action);
  }

  hookStarted(kind: string): void {
    const place = this.context.getStore();
    if (!place) {
      if (kind === "after") this.rootPhase = "afterAll";
      return;
    }
    const inTest = place.scope instanceof Test;
    if (kind === "after" || kind === "afterEach") place.phase = inTest ? "afterEach" : "afterAll";
    if (inTest) this.file.observer?.stepStarted("hook");
  }

  /** Binds the body of a test, suite or hook, which is about to run, to the present context. */
  carry(node: NodeTest, body: () => unknown): () => unknown {
    const place = this.context.getStore();
    if (this.places.get(node)?.scope instanceof Test) this.file.observer?.stepStarted("body");
    if (!isSuite(node) || this.running.size) return () => this.context.run(place, body);
    return () => {
      this.bodies.started(node);
      try {
        return this.context.run(place, body);
      } finally {
        this.bodies.ended(this.files.scope);
      }
    };
  }

  /** What node:test starts in `report` is no longer this test's. */
  end(node: NodeTest, report: () => unknown): unknown {
    const place = this.places.get(node);
    if (place) this.judge(place);
    return this.context.run(undefined, report);
  }

  private judge(place: Place): void {
    const { node, scope } = place;
    const errors = scope.end(isFailing(node));
    this.places.delete(node);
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

  private place(): Place | undefined {
    const place = this.context.getStore();
    if (place?.scope instanceof Test) return place;
    const alone = runningAlone(this.running);
    // A suite inside a test runs while that test waits.
    return alone && !(place && isWithin(place.node, alone.node)) ? alone : place;
  }

  private pathOf(node: NodeTest): string {
    if (node.parent?.parent) return this.pathOf(node.parent);
    const path = this.shared ? node.loc?.file : undefined;
    return path?.startsWith("file:") ? fileURLToPath(path) : (path ?? this.file.firstPath);
  }
}
