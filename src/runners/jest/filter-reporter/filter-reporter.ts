import { getOrCreate } from "../../../support/maps";
import { checkOptions, PARSED, refuse } from "../../../support/misuse";
import { compileExclusion, copy, type Exclusion, filterFile, filterRun } from "./exclusion";
import { type InnerReporter, resolveInner } from "./inner-reporter";
import type {
  FileResult,
  GlobalConfig,
  Reporter,
  RunResult,
  TestCaseResult,
  TestFile,
} from "../reporter/jest-types";
import { Relay } from "../reporter/relay";

export interface FilterReporterOptions {
  /** A title or an ancestor's title, a RegExp, a predicate on the result, or a list of these. */
  exclude: Exclusion | readonly Exclusion[];
  /** The reporters to wrap, in Jest's own syntax. */
  reporters: readonly InnerReporter[];
}

const WHERE = "mock-console-kit/filter-reporter";

/**
 * A Jest reporter that wraps others, and leaves tests out of their reports. A failed test stays.
 *
 * @example
 * reporters: ["default", ["mock-console-kit/filter-reporter", { exclude: "Skipped", reporters: ["jest-junit"] }]]
 */
export class FilterReporter extends Relay {
  private readonly excludes: (result: TestCaseResult) => boolean;
  private readonly loaders: (() => Promise<Reporter[]>)[];
  private readonly copies = new WeakMap<FileResult, { filtered: FileResult | undefined }>();

  constructor(config: GlobalConfig, options: FilterReporterOptions, context?: unknown) {
    super();
    if (typeof config?.rootDir !== "string") {
      refuse(
        WHERE,
        "it wraps Jest's reporters, and works only on Jest. Remove it from this runner's reporters.",
      );
    }
    const wrapped: [string, (value: unknown) => boolean] = [
      "a non-empty array",
      (value) => Array.isArray(value) && value.length > 0,
    ];
    checkOptions(WHERE, options, { exclude: PARSED, reporters: wrapped });
    const missing = (["exclude", "reporters"] as const).find((key) => options[key] === undefined);
    if (missing)
      refuse(
        WHERE,
        `${missing} is missing. Write { exclude: "title", reporters: ["jest-junit"] }.`,
      );
    this.excludes = compileExclusion(WHERE, options.exclude);
    this.loaders = options.reporters.map((entry, index) =>
      resolveInner(`${WHERE}: reporters[${index}]`, entry, config, context),
    );
  }

  override async onRunStart(run: RunResult, options: unknown): Promise<void> {
    for (const load of this.loaders) this.inner.push(...(await load()));
    await super.onRunStart(this.filterRun(run), options);
  }

  override async onTestCaseResult(test: TestFile, result: TestCaseResult): Promise<void> {
    if (!this.excludes(result)) await super.onTestCaseResult(test, copy(result));
  }

  async onTestFileResult(test: TestFile, result: FileResult, run: RunResult): Promise<void> {
    const filtered = this.filterFile(result);
    if (!filtered) return this.finishWithout(test, this.filterRun(run));
    await this.relay("onTestFileResult", test, filtered, this.filterRun(run));
    // Jest frees these on its own result at this point.
    filtered.console = filtered.coverage = undefined;
  }

  onRunComplete(contexts: unknown, run: RunResult): Promise<void> {
    return this.relay("onRunComplete", contexts, this.filterRun(run));
  }

  /** Jest's reporter for GitHub prints the failures with the last file's result, if it gets one. */
  private finishWithout(test: TestFile, run: RunResult): void {
    for (const reporter of this.inner) {
      const { isLastTestSuite, printFailedTestLogs: print } = reporter;
      if (!print || !isLastTestSuite?.call(reporter, run)) continue;
      // Jest 30 added the middle argument.
      print.apply(reporter, print.length > 2 ? [test, undefined, run] : [test, run]);
    }
  }

  private filterFile(result: FileResult): FileResult | undefined {
    return getOrCreate(this.copies, result, () => ({ filtered: filterFile(result, this.excludes) }))
      .filtered;
  }

  private filterRun(run: RunResult): RunResult {
    return filterRun(run, (file) => this.filterFile(file));
  }
}
