import type { TestInfo } from "@playwright/test";
import { throwAll } from "../public-hooks";
import type { Runner } from "../runner";
import type { PageEvent } from "./messages";
import { TestRun } from "./test-run";

/** Starts the watch on a run, with one test's options. */
export type Starter = (runner: Runner) => void;

/** Gives each of a worker's page events to the test that is running. */
export class WorkerPages {
  private run: TestRun | undefined;
  private last: { info: TestInfo; start: Starter } | undefined;
  /** Events from a `beforeAll`, which wait for the test after it. */
  private readonly early: PageEvent[] = [];
  /** Events from an `afterAll`, or from a page that was left open. */
  private readonly late: PageEvent[] = [];
  private readonly errors: unknown[] = [];

  /** `currentInfo` is the test, or the one beside the hook, that Playwright is running. */
  constructor(private readonly currentInfo: () => TestInfo | undefined) {}

  receive(event: PageEvent): void {
    if (this.run) return this.run.receive(event);
    const info = this.currentInfo();
    const waiting = this.last && (!info || info === this.last.info) ? this.late : this.early;
    waiting.push(event);
  }

  /** Watches one attempt at a test, which runs in `use`. Throws if the watch fails it. */
  async watch(
    info: TestInfo,
    start: Starter,
    use: (pageConsole: object) => Promise<void>,
    attaches: boolean,
  ): Promise<void> {
    this.judgeLate();
    const run = new TestRun(info);
    start(run.runner);
    for (const event of this.early.splice(0)) run.receive(event);
    run.startTest();
    this.run = run;
    await use(run.pageConsole);

    this.run = undefined;
    this.last = { info, start };
    const failed = info.status !== info.expectedStatus && info.status !== "skipped";
    const errors = run.end(failed);
    run.reply();
    if (attaches && (failed || errors.length)) await run.attachLog();
    if (!errors.length) return;
    // `test.fail()` would take our error for the one that it expects.
    info.expectedStatus = "passed";
    throwAll(errors);
  }

  /** Throws for the calls that no test could be failed for, which fails the run. */
  close(): void {
    this.late.push(...this.early.splice(0));
    this.judgeLate();
    throwAll(this.errors);
  }

  private judgeLate(): void {
    const events = this.late.splice(0);
    if (!events.length || !this.last) return;
    const run = new TestRun(this.last.info);
    this.last.start(run.runner);
    for (const event of events) run.receive(event);
    this.errors.push(...run.end(false));
  }
}
