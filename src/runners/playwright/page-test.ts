import { dirname, extname, resolve } from "node:path";
import type { TestInfo } from "@playwright/test";
import type { Call } from "../../core/call/call";
import { CallLog, countOmitted, SIZE_LIMIT } from "../../core/call/call-log";
import { pages } from "../../core/call/frames";
import { CONSOLE_LEVELS, type Level } from "../../core/call/levels";
import { isLive } from "../../core/call/live";
import { submit } from "../../core/intercept/intercept";
import type { Test } from "../../core/scope/scope";
import { watched } from "../../core/scope/watched";
import { omittedNote } from "../../failure/call-list";
import { Collector } from "../../report/collector";
import { logEntryOf, render } from "../../failure/held-lines";
import { Run } from "../../run/run";
import { type Runner, useRunner } from "../../run/runner";
import { ATTACHMENT, receiveRequest } from "./channel";
import type { PageEvent } from "./contexts";
import type { PageCall } from "./page-call";
import type { SharedCounts } from "./shared-counts";

const LEVELS: readonly Level[] = [...CONSOLE_LEVELS, "pageError"];

/** A baseline's paths start at the config file, since Playwright's own root is the tests' folder. */
const rootOf = (config: { configFile?: string }): string =>
  config.configFile ? dirname(config.configFile) : process.cwd();

/** The file that is run, and not where a shared function defined the test. A compiled one goes by its source. */
function fileOf({ config, file, titlePath: [title] }: TestInfo): string {
  return extname(title!) === extname(file) ? resolve(config.rootDir, title!) : file;
}

const unexpectedCalls = (): readonly Call[] => watched().current?.().unexpected.calls ?? [];

/**
 * One attempt at a test, as a run of its own: `test.use` may give each test other options, and a
 * file's tests may be spread over workers. With no test, it judges the calls that came after one.
 */
export class PageTest {
  readonly runner: Runner;
  /** What the matchers take. The watch listens to its methods, which only pages' events reach. */
  readonly pageConsole: object = Object.fromEntries(
    LEVELS.map((level) => [level, () => undefined]),
  );
  private readonly log = new CallLog(SIZE_LIMIT);
  /** The calls whose maps nothing has needed so far. */
  private readonly unmapped: PageCall[] = [];
  /** Calls reach the watch in their order, each once it has been read. */
  private queue: Promise<unknown> = Promise.resolve();
  private test: Test | undefined;
  private hasOutsiders = false;
  private readonly request = receiveRequest();

  /** `needsPlaces` says whether each call's place is asked for as soon as the watch has it. */
  constructor(
    private readonly info: TestInfo,
    private needsPlaces: boolean,
    private readonly counts?: SharedCounts,
  ) {
    const { request } = this;
    this.needsPlaces ||= request !== undefined || isLive();
    pages().real = true;
    const run = new Run(fileOf(info));
    run.enter(run.root, "between");
    this.runner = useRunner({
      name: "Playwright",
      run,
      // The reporter knows how much of the file ran.
      completeness: () => ({ skipped: [], cutShort: false }),
      // A failing test gets its whole log as an attachment instead.
      output: { print: () => undefined, collector: request && new Collector(request) },
      project: () => ({ name: info.project.name, rootDir: rootOf(info.config) }),
      pageConsole: { target: this.pageConsole, levels: LEVELS },
      layout: "split",
      parts: counts,
    });
  }

  startTest(): void {
    const { info, runner } = this;
    const { run } = runner;
    this.test = run.open(info, {
      name: info.titlePath.slice(1).join(" "),
      parent: run.root,
      timeLimit: () => info.timeout || Infinity,
    });
    run.enter(this.test, "body");
  }

  receive(event: PageEvent): void {
    const { test } = this;
    this.hasOutsiders ||= !test;
    // Outside the queue, so that the waits for slow maps do not add up.
    const loading = event.then((one) =>
      this.needsPlaces || one?.showsFrames ? one?.loadMaps() : undefined,
    );
    this.queue = this.queue.then(async () => {
      const [pageCall] = await Promise.all([event, loading]);
      if (!pageCall) return;
      // A matcher may have asked since.
      if (this.needsPlaces) await pageCall.loadMaps();
      const call = pageCall.toCall(test, rootOf(this.info.config));
      if (call.silent) return;
      if (this.log.add(call)) this.unmapped.push(pageCall);
      submit(this.pageConsole, call, () => process.stdout.write(render([logEntryOf(call)])));
      // The test may stop its server before it ends.
      if (unexpectedCalls().at(-1) === call) void pageCall.loadMaps();
    });
  }

  /** Waits until the watch has the calls so far and, if asked, until they have their places. */
  async settle({ places }: { places: boolean }): Promise<void> {
    this.needsPlaces ||= places;
    await this.queue;
    if (places) await Promise.all(this.unmapped.splice(0).map((call) => call.loadMaps()));
  }

  /** Returns the errors that must fail the test. */
  async end(failed: boolean): Promise<unknown[]> {
    await this.settle({ places: failed });
    // Calls from outside the test are not among the unexpected ones of the test.
    const mayFail =
      this.hasOutsiders || unexpectedCalls().some(({ occurrence }) => !occurrence.excused);
    if (mayFail) await this.settle({ places: true });
    const { counts, info, test } = this;
    const { run } = this.runner;
    const close = (): unknown[] => [
      ...(test ? run.close(test, failed) : []),
      ...run.close(run.root, failed),
    ];
    this.test = undefined;
    // A quiet retry has its earlier attempt to take back.
    return counts && (mayFail || info.retry) ? counts.judge(failed, close) : close();
  }

  async attachLog(): Promise<void> {
    const { log } = this;
    if (!log.calls.length) return;
    const omitted = countOmitted([log]);
    const lines = (call: Call): string => render([logEntryOf(call)]).replace(/^ {4}/gm, "");
    const body = [...log.calls.map(lines), ...(omitted ? [`… ${omittedNote(omitted)}`] : [])].join(
      "",
    );
    await this.info.attach("page console", { body, contentType: "text/plain" });
  }

  reply(): void {
    const { collector } = this.runner.output;
    if (!collector) return;
    const reply = { ...collector.collection, selection: this.request!.selection };
    const body = Buffer.from(JSON.stringify(reply));
    this.info.attachments.push({ name: ATTACHMENT, contentType: "application/json", body });
  }
}
