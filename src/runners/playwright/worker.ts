import type { TestInfo } from "@playwright/test";
import { throwAll } from "../../support/error";
import type { Runner } from "../../run/runner";
import type { PageEvent } from "./contexts";
import { PageTest } from "./page-test";
import { folderOfRun, SharedCounts } from "./shared-counts";
import { fitFailure } from "./failure";

/** What one test's options come to. */
export interface Plan {
  /** Starts the watch on a run. */
  start(runner: Runner): void;
  /** Whether the watch asks for a call's place as soon as it has the call. */
  readonly needsPlaces: boolean;
  /** Whether a failing test gets its log. */
  readonly attaches: boolean;
}

/** Gives each of a worker's page events to the test that is running. */
export class WorkerPages {
  private run: PageTest | undefined;
  private last: { info: TestInfo; plan: Plan } | undefined;
  /** Events from a `beforeAll`, which wait for the test after it. */
  private readonly early: PageEvent[] = [];
  /** Events from an `afterAll`, or from a page that was left open. */
  private readonly late: PageEvent[] = [];
  private readonly errors: unknown[] = [];
  private readonly folder = folderOfRun();

  /** `currentInfo` is the test, or the one beside the hook, that Playwright is running. */
  constructor(private readonly currentInfo: () => TestInfo | undefined) {}

  receive(event: PageEvent): void {
    if (this.run) return this.run.receive(event);
    const info = this.currentInfo();
    const waiting = this.last && (!info || info === this.last.info) ? this.late : this.early;
    waiting.push(event);
  }

  /** Waits for the running test's calls so far. */
  async settle(options: { places: boolean }): Promise<void> {
    await this.run?.settle(options);
  }

  /** Watches one attempt at a test, which runs in `use`. Throws if the watch fails it. */
  async watch(
    info: TestInfo,
    plan: Plan,
    use: (pageConsole: object) => Promise<void>,
  ): Promise<void> {
    await this.judgeLate();
    const run = new PageTest(info, plan.needsPlaces, new SharedCounts(this.folder, info));
    plan.start(run.runner);
    for (const event of this.early.splice(0)) run.receive(event);
    run.startTest();
    this.run = run;
    await use(run.pageConsole);

    this.run = undefined;
    this.last = { info, plan };
    const failed = info.status !== info.expectedStatus && info.status !== "skipped";
    const errors = await run.end(failed);
    run.reply();
    if (plan.attaches && (failed || errors.length)) await run.attachLog();
    if (!errors.length) return;
    // `test.fail()` would take our error for the one that it expects.
    info.expectedStatus = "passed";
    errors.forEach(fitFailure);
    throwAll(errors);
  }

  /** Throws for the calls that no test could be failed for, which fails the run. */
  async close(): Promise<void> {
    this.late.push(...this.early.splice(0));
    await this.judgeLate();
    this.errors.forEach(fitFailure);
    throwAll(this.errors);
  }

  private async judgeLate(): Promise<void> {
    const events = this.late.splice(0);
    if (!events.length || !this.last) return;
    const run = new PageTest(this.last.info, this.last.plan.needsPlaces);
    this.last.plan.start(run.runner);
    for (const event of events) run.receive(event);
    this.errors.push(...(await run.end(false)));
  }
}
