import { isTest, Scope, type Step, Test } from "../core/scope/scope";
import { getOrCreate } from "../support/maps";

interface TestDetails {
  readonly name: string;
  readonly parent: Scope;
  readonly concurrent?: boolean;
  readonly timeLimit?: () => number;
}

/** Tells whether a step's code is a setup file's, or another test file's, and not this file's own. */
export interface Authorship {
  readonly isForeign: () => boolean;
  /** Set where the answer holds only at the moment of asking, as one from the stack does. */
  readonly momentary?: boolean;
}

export interface RunListener {
  testOpened?(test: Test): void;
  /** This scope has entered a step, so other code runs from here on. */
  changed?(scope: Scope): void;
  /** A `describe` will run again, so its own calls after this `order` no longer count. */
  retried?(order: number): void;
  /** Returns the errors that the runner must report. */
  paused?(failed: boolean): unknown[];
  loadFailed?(): void;
}

/**
 * The one account of whose code is running: in a test file or, where files share a process, in all
 * of them. An adapter opens, enters and closes its scopes, and everything else asks.
 */
export class Run {
  readonly root = new Scope();
  /** The tests that have not ended, in the order that they started. */
  readonly running = new Set<Test>();
  /** The scope that the async context proves. An adapter that has such a context sets this. */
  trace: () => Scope | undefined = () => undefined;
  /** Of the step that was entered last. */
  authorship: Authorship | undefined;
  loadFailed = false;
  /** Set between two runs of one process. */
  paused = false;
  private entered = this.root;
  /** Owns what concurrent tests make, where nothing says which of them is running. */
  private amongTests: Scope | undefined;
  private readonly byKey = new WeakMap<object, Scope>();
  private readonly files = new Map<string, Scope>();
  /** The files and `describe` blocks that are open in each scope. */
  private readonly children = new WeakMap<Scope, Set<Scope>>();
  private readonly listeners: RunListener[] = [];

  /** `path` is the test file or, where there are several, the folder that they are run from. */
  constructor(path: string, authorship?: Authorship) {
    this.root.path = path;
    this.authorship = authorship;
  }

  /** By async context; else the test that runs alone; else the scope that was entered last. */
  get current(): Scope {
    const traced = this.trace();
    const scope = traced ?? this.entered;
    return isTest(traced) || scope.step === "reporting" ? scope : this.innermostOpen(scope);
  }

  /** It has ended if the code that is running is a timer that it left behind. */
  get test(): Test | undefined {
    const { current } = this;
    return isTest(current) ? current : undefined;
  }

  /** The scope that a mock or a mute ends with, if it is made now. */
  get owner(): Scope {
    const { current } = this;
    const scope = current.ended ? this.innermostOpen(this.entered) : current;
    const isShared = this.running.size > 0 && !isTest(scope) && scope.step === "between";
    return isShared ? (this.amongTests ??= new Scope(scope)) : scope;
  }

  /** The test file whose code is running. */
  get path(): string {
    return this.entered.path;
  }

  /** The latest test that is not concurrent, if any other such test is only waiting for it. */
  get alone(): Test | undefined {
    let latest: Test | undefined;
    for (const test of this.running) {
      if (test.concurrent) continue;
      if (latest && !test.isWithin(latest)) return undefined;
      latest = test;
    }
    return latest;
  }

  /** Whether the mocks and mutes of a scope are meant for the code that is running. */
  covers(scope: Scope): boolean {
    const { current } = this;
    if (this.paused) return false;
    if (scope === this.amongTests) return true;
    // A server that a test has started works for its subtests too.
    if (isTest(current) && !current.ended)
      return (
        current.isWithin(scope) || (!current.concurrent && this.alone?.isWithin(scope) === true)
      );
    const candidates = [current.ended ? this.entered : current, ...this.running];
    return candidates.some((one) => one.isWithin(scope));
  }

  listen(listener: RunListener): void {
    this.listeners.push(listener);
  }

  /** The latest scope for one of the runner's own objects. */
  find(key: object): Scope | undefined {
    return this.byKey.get(key);
  }

  /** The scope of one test file among several. It opens when it is first asked for. */
  file(path: string, parent = this.root): Scope {
    if (path === this.root.path) return this.root;
    return getOrCreate(this.files, path, () => Object.assign(this.addChild(parent), { path }));
  }

  /** The scope of a `describe`. It opens when it is first asked for, and again once it has ended. */
  describe(key: object, parent: Scope): Scope {
    const known = this.byKey.get(key);
    if (known && !known.ended) return known;
    const scope = this.addChild(parent);
    this.byKey.set(key, scope);
    return scope;
  }

  /** Makes an attempt at a test, which the adapter then enters. Opening its key again is a retry. */
  open(key: object, { name, parent, concurrent = false, timeLimit }: TestDetails): Test {
    const test = new Test(name, concurrent, this.byKey.get(key) as Test | undefined, parent);
    test.timeLimit = timeLimit;
    test.step = "beforeEach";
    this.byKey.set(key, test);
    this.running.add(test);
    if (!concurrent) this.entered = test;
    for (const listener of this.listeners) listener.testOpened?.(test);
    return test;
  }

  /** A scope's code runs from here on. */
  enter(scope: Scope, step: Step, authorship?: Authorship): void {
    scope.step = step;
    if (!isTest(scope) || !scope.concurrent) this.entered = scope;
    this.authorship = authorship;
    this.paused = false;
    for (const listener of this.listeners) listener.changed?.(scope);
  }

  /** Moves the test that is running on, for a runner that does not say which that is. */
  advance(step: Step, authorship?: Authorship): void {
    const { test } = this;
    if (test && !test.ended) this.enter(test, step, authorship);
  }

  /** Closes the files and `describe` blocks in it first. Returns the errors that the adapter must report. */
  close(scope: Scope, failed: boolean): unknown[] {
    const errors = this.end(scope, failed);
    if (!this.running.size) {
      errors.push(...(this.amongTests?.end(false) ?? []));
      this.amongTests = undefined;
    }
    const { parent } = scope;
    if (parent && this.entered.isWithin(scope))
      this.enter(parent, isTest(parent) ? parent.step : "between");
    return errors;
  }

  /** As closing the root, in a process that will load more files: what its setup files did stays. */
  pause(failed: boolean): unknown[] {
    const errors = this.endChildren(this.root, failed);
    this.enter(this.root, "between");
    errors.push(...this.listeners.flatMap((listener) => listener.paused?.(failed) ?? []));
    this.paused = true;
    return errors;
  }

  /** A `describe` will run again. `order` is that of the last call before it began. */
  retry(order: number): void {
    for (const listener of this.listeners) listener.retried?.(order);
  }

  /** The file has thrown while loading, so it ends with no verdict. */
  failToLoad(): void {
    this.loadFailed = true;
    for (const listener of this.listeners) listener.loadFailed?.();
    this.root.verdict = undefined;
    this.end(this.root, true);
  }

  private innermostOpen(from: Scope): Scope {
    const { alone } = this;
    // A `describe` inside a test runs while that test waits.
    if (alone && !from.isWithin(alone)) return alone;
    let scope = from;
    while (scope.parent && (scope.ended || (isTest(scope) && scope !== alone)))
      scope = scope.parent;
    return scope;
  }

  private addChild(parent: Scope): Scope {
    const scope = new Scope(parent);
    getOrCreate(this.children, parent, () => new Set()).add(scope);
    return scope;
  }

  private endChildren(scope: Scope, failed: boolean): unknown[] {
    const children = [...(this.children.get(scope) ?? [])];
    return children.reverse().flatMap((child) => this.end(child, failed));
  }

  private end(scope: Scope, failed: boolean): unknown[] {
    const errors = [...this.endChildren(scope, failed), ...scope.end(failed)];
    scope.step = "between";
    if (scope.parent) this.children.get(scope.parent)?.delete(scope);
    if (this.files.get(scope.path) === scope) this.files.delete(scope.path);
    this.running.delete(scope as Test);
    return errors;
  }
}
