import { readFileSync } from "node:fs";
import { basename } from "node:path";
import type {
  FullConfig,
  FullResult,
  Suite,
  TestCase,
  TestResult,
} from "@playwright/test/reporter";
import { pages } from "../../core/call/frames";
import { groupBy } from "../../support/maps";
import { excerpt, plural } from "../../support/text";
import { addUp } from "../../baseline/measurement";
import { attempt } from "../../platform/files";
import { parseOptions, type ReporterOptions } from "../../report/options";
import { Report } from "../../report/report";
import { terminalColours } from "../../report/text/colours";
import { type Collection, requestFor, type WatchFindings } from "../../report/collection";
import { ATTACHMENT, type PlaywrightRequest, VARIABLE } from "./channel";

/** Playwright's arguments that leave tests out. A reporter is told of none of them. */
const FILTER =
  /^(-g|-G|--grep|--project|--shard|--last-failed|--only-changed|--test-list|--ui|[^-])/;
const WITH_VALUE = /^(-c|--config|-j|--workers|--reporter|--retries|--timeout|--output|--trace)$/;

function isFiltered(): boolean {
  const args = process.argv.slice(process.argv.indexOf("test") + 1 || Infinity);
  return args.some((arg, index) => FILTER.test(arg) && !WITH_VALUE.test(args[index - 1] ?? ""));
}

/** `test.only` leaves tests out too, and only the source shows it. */
function hasOnly(path: string): boolean {
  const source = attempt(() => readFileSync(path, "utf8"), "ENOENT") ?? "";
  return /^(?![ \t]*(?:\/\/|\*)).*\.only\s*\(/m.test(source);
}

const replyOf = ({ attachments }: TestResult): Buffer | undefined =>
  attachments.find(({ name }) => name === ATTACHMENT)?.body;

function collectionOf(result: TestResult): Collection | undefined {
  const body = replyOf(result);
  return body && (JSON.parse(body.toString()) as Collection);
}

/** The file that was run, which is not where a shared function defined the test. */
function fileOf(test: TestCase): string {
  let suite: Suite | undefined = test.parent;
  while (suite && suite.type !== "file") suite = suite.parent;
  return (suite?.location ?? test.location).file;
}

function findingsOf(collections: readonly Collection[]): WatchFindings {
  const rules: WatchFindings["rules"] = {};
  for (const one of collections)
    for (const [rule, used] of Object.entries(one.rules)) rules[rule] ||= used;
  const baselines = collections.flatMap(({ baseline }) => baseline ?? []);
  const measurement = baselines.length ? addUp(baselines.map((one) => one.measurement)) : undefined;
  return {
    muted: 0,
    levels: collections.flatMap(({ levels = [] }) => levels),
    rules,
    baseline: measurement && { settings: baselines[0]!.settings, measurement },
  };
}

/** The reporter on Playwright. */
export class PlaywrightReporter {
  private readonly report: Report;
  private readonly standalone: boolean;
  private suite: Suite | undefined;
  private filtered = isFiltered();

  constructor(given: ReporterOptions) {
    // Playwright adds keys of its own to the options.
    const { configDir, ...rest } = given as ReporterOptions & { configDir: string };
    const options = Object.fromEntries(
      Object.entries(rest).filter(([key]) => !key.startsWith("_")),
    );
    const settings = parseOptions(options, configDir);
    this.report = new Report(settings, configDir);
    this.standalone = settings.standalone;
    pages().real = true;
    const request: PlaywrightRequest = { ...requestFor(settings, false), pid: process.pid };
    process.env[VARIABLE] = JSON.stringify(request);
  }

  /** Playwright adds a reporter of its own where none prints. */
  printsToStdio(): boolean {
    return !this.standalone;
  }

  onBegin(config: FullConfig, suite: Suite): void {
    this.suite = suite;
    const sources = new Set(suite.allTests().flatMap((test) => [fileOf(test), test.location.file]));
    const greps = String(config.grep) !== "/.*/" || config.grepInvert;
    this.filtered ||= Boolean(config.shard ?? greps) || [...sources].some(hasOnly);
  }

  onEnd({ status }: FullResult): { status: "failed" } | undefined {
    const tests = this.suite?.allTests() ?? [];
    if (process.argv.includes("--list")) return undefined;
    const keyOf = (test: TestCase): string => `${fileOf(test)}\0${test.parent.project()?.name}`;
    for (const some of groupBy(tests, keyOf).values()) this.addFile(some);
    // A test that failed may have crashed its worker, and fails the run by itself.
    const unseen = tests.filter((test) =>
      test.results.some((result) => result.status === "passed" && !replyOf(result)),
    );
    const failures = this.report.finish({
      whole: !this.filtered && status !== "interrupted" && status !== "timedout",
      passed: status === "passed",
      notes: [],
      unseen: unseen.length
        ? {
            what: `the pages of ${plural(unseen.length, "test")}`,
            fix: `Import test from "mock-console-kit/playwright" in ${excerpt(basename(fileOf(unseen[0]!)), 200, 1)}.`,
          }
        : undefined,
      chalk: terminalColours(),
    });
    return failures.length && status === "passed" ? { status: "failed" } : undefined;
  }

  private addFile(tests: readonly TestCase[]): void {
    const [first] = tests as [TestCase];
    // Only a test's last attempt counts, and only one of its repeats.
    const lasts = tests
      .filter(({ repeatEachIndex }) => !repeatEachIndex)
      .flatMap(({ results }) => results.slice(-1));
    const collections = lasts.flatMap((result) => collectionOf(result) ?? []);
    const outcome = {
      path: fileOf(first),
      project: first.parent.project()?.name,
      skipped: tests
        .filter((test) => test.outcome() === "skipped")
        .map((test) => test.titlePath().slice(3).join(" ")),
      // A filter removes tests from the suite, so any of a file's may be missing.
      cutShort: this.filtered || tests.some((test) => !test.ok()),
      measured: collections.length > 0,
      split: true,
      findings: findingsOf(collections),
    };
    this.report.addFile(
      outcome,
      collections.flatMap(({ counted }) => counted),
    );
  }
}
