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
import { type Shaper, shaperOf } from "../../shapes/shaper";
import type { Counted } from "../../report/batch";
import { parseOptions, type ReporterOptions, type Settings } from "../../report/options";
import { Report } from "../../report/report";
import { terminalColours } from "../../report/text/colours";
import { type Collection, requestFor, type WatchFindings } from "../../report/collection";
import { ATTACHMENT, type PlaywrightRequest, type Reply, VARIABLE } from "./channel";
import { areWhole, selectionOf } from "./selection";

const SKIPPED =
  "A filter, a shard, .only or an unfamiliar flag may have left tests out, so the check for stale baseline entries was skipped.";

function replyOf({ attachments }: TestResult): Reply | undefined {
  const body = attachments.find(({ name }) => name === ATTACHMENT)?.body;
  return body && (JSON.parse(body.toString()) as Reply);
}

function lastReplyOf({ results }: TestCase): Reply | undefined {
  const last = results.at(-1);
  return last && replyOf(last);
}

const hasReply = ({ attachments }: TestResult): boolean =>
  attachments.some(({ name }) => name === ATTACHMENT);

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
    // A page that throws is shown as an error is, whatever fails.
    levels: ["pageError", ...collections.flatMap(({ levels = [] }) => levels)],
    rules,
    baseline: measurement && { settings: baselines[0]!.settings, measurement },
  };
}

/** The kinds of call that a test made only in attempts that were then retried. */
function retriedCalls({ results }: TestCase, shapeOf: Shaper): Counted[] {
  if (results.length < 2) return [];
  const kindOf = ({ level, message }: Counted): string => `${level} ${shapeOf(message)}`;
  const later = new Set<string>();
  return results.toReversed().flatMap((result, age) => {
    const calls = (replyOf(result)?.counted ?? []).filter((call) => !later.has(kindOf(call)));
    for (const call of calls) later.add(kindOf(call));
    return age ? calls.flatMap((call) => (call.leftOut ? [] : { ...call, retried: true })) : [];
  });
}

/** The reporter on Playwright. */
export class PlaywrightReporter {
  private readonly report: Report;
  private readonly settings: Settings;
  private readonly shapeOf: Shaper;
  private suite: Suite | undefined;

  constructor(given: ReporterOptions) {
    // Playwright adds keys of its own to the options.
    const { configDir, ...rest } = given as ReporterOptions & { configDir: string };
    const options = Object.fromEntries(
      Object.entries(rest).filter(([key]) => !key.startsWith("_")),
    );
    const settings = (this.settings = parseOptions(options, configDir));
    this.report = new Report(settings, configDir);
    this.shapeOf = shaperOf(configDir);
    pages().real = true;
  }

  /** Playwright adds a reporter of its own where none prints. */
  printsToStdio(): boolean {
    return !this.settings.standalone;
  }

  onBegin(config: FullConfig, suite: Suite): void {
    this.suite = suite;
    const request: PlaywrightRequest = {
      ...requestFor(this.settings, false),
      pid: process.pid,
      selection: selectionOf(config, suite),
    };
    process.env[VARIABLE] = JSON.stringify(request);
  }

  onEnd({ status }: FullResult): { status: "failed" } | undefined {
    const tests = this.suite?.allTests() ?? [];
    if (process.argv.includes("--list")) return undefined;
    const keyOf = (test: TestCase): string => `${fileOf(test)}\0${test.parent.project()?.name}`;
    const replies = new Map(tests.map((test) => [test, lastReplyOf(test)]));
    const all = [...replies.values()].flatMap((reply) => reply ?? []);
    const whole = areWhole(all.map(({ selection }) => selection));
    for (const some of groupBy(tests, keyOf).values()) this.addFile(some, replies, whole);
    const looksForStale = [
      this.settings.baseline,
      ...all.map((one) => one.baseline?.settings),
    ].some((baseline) => baseline?.failOnStale || baseline?.mode);
    // A test that failed may have crashed its worker, and fails the run by itself.
    const unseen = tests.filter((test) =>
      test.results.some((result) => result.status === "passed" && !hasReply(result)),
    );
    const failures = this.report.finish({
      whole: whole && status !== "interrupted" && status !== "timedout",
      passed: status === "passed",
      notes: looksForStale && all.length && !whole ? [SKIPPED] : [],
      unseen: unseen.length
        ? {
            what: `the pages of ${plural(unseen.length, "test")}`,
            fix: `Import test from "mock-console-kit/playwright" in ${excerpt(basename(fileOf(unseen[0]!)), 200, 1)}.`,
          }
        : undefined,
      chalk: terminalColours(),
    });
    // That command takes no notice of a reporter's status.
    if (failures.length && process.argv[2] === "merge-reports")
      process.on("exit", () => void (process.exitCode ||= 1));
    return failures.length && status === "passed" ? { status: "failed" } : undefined;
  }

  private addFile(
    tests: readonly TestCase[],
    replies: ReadonlyMap<TestCase, Reply | undefined>,
    whole: boolean,
  ): void {
    const [first] = tests as [TestCase];
    // Only a test's last attempt counts, and only one of its repeats.
    const counting = tests.filter(({ repeatEachIndex }) => !repeatEachIndex);
    const collections = counting.flatMap((test) => replies.get(test) ?? []);
    const outcome = {
      path: fileOf(first),
      project: first.parent.project()?.name,
      skipped: tests
        .filter((test) => test.outcome() === "skipped")
        .map((test) => test.titlePath().slice(3).join(" ")),
      // A filter removes tests from the suite, so any of a file's may be missing.
      cutShort: !whole || tests.some((test) => !test.ok()),
      measured: collections.length > 0,
      split: true,
      findings: findingsOf(collections),
    };
    this.report.addFile(outcome, [
      ...collections.flatMap(({ counted }) => counted),
      ...counting.flatMap((test) => retriedCalls(test, this.shapeOf)),
    ]);
  }
}
