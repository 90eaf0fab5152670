import { AsyncLocalStorage } from "node:async_hooks";
import { kindOf } from "../../core/support/kinds";
import { getOrCreate } from "../../core/support/maps";
import type { Method } from "../../core/intercept/patch";
import { Scope, Test } from "../../core/scope/scope";
import type { ExpectState } from "./globals";
import type { FileRun, Lifecycle, Phase } from "../runner";

export interface CircusHook {
  type: "beforeAll" | "beforeEach" | "afterEach" | "afterAll";
  fn: Method;
  parent: CircusBlock;
}

export interface CircusBlock {
  type: "describeBlock";
  name: string;
  parent?: CircusBlock;
  children: (CircusBlock | CircusTest)[];
  hooks: CircusHook[];
}

export interface CircusTest {
  type: "test";
  name: string;
  parent: CircusBlock;
  fn?: Method;
  concurrent?: boolean;
  status: string | null;
  errors: unknown[];
}

export interface CircusState {
  rootDescribeBlock: CircusBlock;
  currentlyRunningTest: CircusTest | null;
  hasStarted: boolean;
  testTimeout: number;
  unhandledErrors: unknown[];
}

/** The state of jest-circus. Requiring the package would load a second, empty copy. */
export function findCircusState(): CircusState | undefined {
  return Object.getOwnPropertySymbols(globalThis)
    .filter((symbol) => symbol.description === "JEST_STATE_SYMBOL")
    .map(
      (symbol) =>
        Reflect.get(globalThis, symbol) as (CircusState & { parentProcess?: object }) | undefined,
    )
    .find(
      (state) =>
        state?.parentProcess &&
        Array.isArray(state.unhandledErrors) &&
        Array.isArray(state.rootDescribeBlock?.hooks) &&
        "currentlyRunningTest" in state,
    );
}

export function descendants(block: CircusBlock): (CircusBlock | CircusTest)[] {
  return block.children.flatMap((child) =>
    child.type === "test" ? [child] : [child, ...descendants(child)],
  );
}

function fullName({ name, parent }: CircusTest | CircusBlock): string {
  return parent?.parent ? `${fullName(parent)} ${name}` : name;
}

function isWithin(block: CircusBlock | undefined, ancestor: CircusBlock): boolean {
  return block !== undefined && (block === ancestor || isWithin(block.parent, ancestor));
}

/** Follows a file on jest-circus. How its events are obtained depends on the Jest version. */
export class Circus implements Lifecycle {
  private readonly attempts = new Map<object, Test>();
  private readonly suites = new Map<CircusBlock, Scope>();
  private sequential: CircusTest | undefined;
  private block: CircusBlock | undefined;
  private currentPhase: Phase = "import";
  private setupFailed = false;
  private anyRan = false;
  /** Asks the async context which test's code is running. */
  private identify: (() => Test | undefined) | undefined;

  constructor(
    private readonly file: FileRun,
    private readonly state: CircusState,
    private readonly expectState: () => ExpectState,
  ) {}

  currentTest(): Test | undefined {
    const { sequential } = this;
    // Before Jest 30.5, nothing marks the end of a skipped test.
    const running = sequential && sequential.status !== "skip" && sequential.status !== "todo";
    return this.identify?.() ?? (running ? this.attempts.get(sequential) : undefined);
  }

  currentSuite(): Scope | undefined {
    const { block } = this;
    if (!block || this.currentPhase !== "beforeAll") return undefined;
    return getOrCreate(this.suites, block, () => new Scope());
  }

  phase(): Phase {
    return this.currentTest()?.concurrent ? "test" : this.currentPhase;
  }

  runStarted(): void {
    const { currentTestIdentity, currentConcurrentTestName } = this.expectState();
    if (currentTestIdentity) {
      this.identify = () => this.attempts.get(currentTestIdentity() as object);
      return;
    }
    const context = this.followConcurrentTests();
    this.identify = () => context.getStore() ?? this.named(currentConcurrentTestName?.());
  }

  hookStarted({ type, parent }: CircusHook): void {
    if (type === "beforeEach") return;
    this.currentPhase = type;
    if (type === "afterEach") return;
    this.sequential = undefined;
    this.enter(parent);
    if (type === "beforeAll") this.file.onSuiteStart?.();
  }

  testStarted(test: CircusTest): void {
    if (test.errors.length) this.setupFailed = true;
    if (!test.concurrent) {
      this.enter(test.parent);
      this.sequential = test;
      this.currentPhase = "test";
    }
    this.attemptAt(test);
  }

  /** Returns the errors that it added to the test. */
  testDone(test: CircusTest, failed: boolean): unknown[] {
    const errors = this.attempts.get(test)?.end(failed) ?? [];
    if (test.status !== "skip") this.anyRan = true;
    (test.status === "done" ? test.errors : this.state.unhandledErrors).push(...errors);
    if (test === this.sequential) {
      this.sequential = undefined;
      this.currentPhase = "between";
    }
    return errors;
  }

  /** Ends the suites that the run has left by coming to this block. */
  enter(block: CircusBlock | undefined): void {
    this.block = block;
    for (const [suite, scope] of this.suites) {
      if (isWithin(block, suite)) continue;
      this.suites.delete(suite);
      this.state.unhandledErrors.push(...scope.end(false));
    }
  }

  runFinished(): void {
    const { unhandledErrors } = this.state;
    this.enter(undefined);
    const errors = this.file.scope.end(this.setupFailed || unhandledErrors.length > 0);
    unhandledErrors.push(...errors);
    if (this.anyRan) return;
    // Jest fails the run for these, but its reporters print nothing for a skipped file.
    for (const error of errors)
      process.stderr.write(`FAIL ${this.file.path}\n${String(error)}\n\n`);
  }

  private attemptAt(test: CircusTest): Test {
    const last = this.attempts.get(test);
    if (last && !last.ended) return last;
    const attempt = new Test(fullName(test), test.concurrent === true, last);
    this.attempts.set(test, attempt);
    this.file.onTestStart?.(attempt);
    return attempt;
  }

  // Jest names a concurrent test at best, and two tests may have one name.
  private followConcurrentTests(): AsyncLocalStorage<Test> {
    const context = new AsyncLocalStorage<Test>();
    const attempt = (test: CircusTest): Test => this.attemptAt(test);
    for (const test of descendants(this.state.rootDescribeBlock)) {
      if (test.type !== "test" || !test.concurrent) continue;
      const body = test.fn;
      if (!body || kindOf(body) === "GeneratorFunction") continue;
      test.fn = function (...args) {
        return context.run(attempt(test), () => body.apply(this, args));
      };
      // Jest reads the length to see whether the test takes `done`.
      Object.defineProperty(test.fn, "length", { value: body.length });
    }
    this.file.scope.onEnd(() => context.disable());
    return context;
  }

  private named(name: string | undefined): Test | undefined {
    if (name === undefined) return undefined;
    const running = this.sequential && this.attempts.get(this.sequential);
    if (running?.name === name) return running;
    return [...this.attempts.values()].findLast((attempt) => attempt.name === name);
  }
}
