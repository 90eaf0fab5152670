import { AsyncLocalStorage } from "node:async_hooks";
import type { Method } from "../../core/intercept/patch";
import type { Test } from "../../core/scope/scope";
import type { Run } from "../../run/run";
import { kindOf } from "../../support/kinds";
import type { ExpectState } from "./globals";
import { type CircusBlock, type CircusTest, descendants } from "./state";

const firstAttempt = (test: Test): Test => (test.previous ? firstAttempt(test.previous) : test);

/**
 * Tells which attempt at which test the running code belongs to. Jest 30.5 knows the test but not
 * the attempt, and earlier versions know a name at best, which two tests may share. Our own async
 * context fills those gaps, and is started only in a file that has one.
 */
export class AttemptContext {
  private readonly context = new AsyncLocalStorage<Test | undefined>();
  /** The tests whose later attempts run inside that context. */
  private followed: Set<object> | undefined;

  constructor(
    private readonly root: CircusBlock,
    private readonly jest: ExpectState,
    private readonly run: Run,
    attemptAt: (test: CircusTest) => Test,
  ) {
    if (jest.currentTestIdentity) return;
    for (const test of descendants(root)) {
      if (test.type === "test" && test.concurrent) {
        // These bodies start early, and no event tells of that.
        this.wrap(
          test,
          () => attemptAt(test),
          () => run.advance("body"),
        );
      }
    }
  }

  identify(): Test | undefined {
    const own = this.context.getStore();
    if (own) return own;
    const { currentTestIdentity, currentConcurrentTestName } = this.jest;
    if (currentTestIdentity) {
      const test = currentTestIdentity();
      const latest = this.latestAt(test);
      return latest && this.followed?.has(test!) ? firstAttempt(latest) : latest;
    }
    const name = currentConcurrentTestName?.();
    if (name === undefined) return undefined;
    const { alone } = this.run;
    if (alone?.name === name) return alone;
    const tests = descendants(this.root).filter(({ type }) => type === "test");
    return tests.map((test) => this.latestAt(test)).findLast((attempt) => attempt?.name === name);
  }

  /** From now on each attempt runs in our context, so code outside it is a first attempt's. */
  followRetries(): void {
    const { currentTestIdentity } = this.jest;
    if (this.followed || !currentTestIdentity) return;
    this.followed = new Set();
    const latest = (): Test | undefined => this.latestAt(currentTestIdentity());
    for (const child of [this.root, ...descendants(this.root)]) {
      if (child.type !== "test") for (const hook of child.hooks) this.wrap(hook, latest);
      else if (this.wrap(child, latest)) this.followed.add(child);
    }
  }

  close(): void {
    this.context.disable();
  }

  private latestAt(test: object | undefined): Test | undefined {
    return test && (this.run.find(test) as Test | undefined);
  }

  /** Returns false for a generator, which Jest must be able to recognise. */
  private wrap(
    owner: { fn?: Method },
    attempt: () => Test | undefined,
    onStart?: () => void,
  ): boolean {
    const { context } = this;
    const body = owner.fn;
    if (!body || kindOf(body) === "GeneratorFunction") return false;
    owner.fn = function (...args) {
      return context.run(attempt(), () => {
        onStart?.();
        return body.apply(this, args);
      });
    };
    // Jest reads the length to see whether the function takes `done`.
    Object.defineProperty(owner.fn, "length", { value: body.length });
    return true;
  }
}
