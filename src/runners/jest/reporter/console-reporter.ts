import { plural } from "../../../support/text";
import { parseOptions, type ReporterOptions, WHERE } from "../../../report/options";
import { Report } from "../../../report/report";
import { expand, requestFor } from "../../../report/collection";
import { Replies } from "./replies";
import { countedOf } from "./entries";
import { InstalledJest } from "./installed-jest";
import type { FileResult, GlobalConfig, ProjectConfig, RunResult, TestFile } from "./jest-types";
import { isWholeRun, outcomeOf } from "./outcomes";
import { placementOf } from "./placement";
import { Relay } from "./relay";

const DROPPED = "Jest drops console calls under --silent, so they were not counted.";
const PRINTED_AT_ONCE =
  "Jest printed console calls at once (verbose, or a single file), so none were hidden.";
const ADD_ENTRY = `Add "mock-console-kit/jest" to setupFilesAfterEnv. Each of several projects needs its own.`;
const NO_WORD =
  "The setup entry did not report. Install one version of mock-console-kit, and upgrade it if Jest is newer.";

/** Whether the config itself names a setup entry. */
const listsEntry = ({ setupFilesAfterEnv = [] }: ProjectConfig): boolean =>
  setupFilesAfterEnv.some((path) => /[\\/]mock-console-kit[\\/]dist[\\/]jest\b/.test(path));

/** The reporter on Jest. */
export class JestReporter extends Relay {
  private readonly jest: InstalledJest;
  private readonly report: Report;
  private readonly replies: Replies;
  /** Whether the default reporter has yet to print when a result arrives. */
  private readonly first: boolean;
  private readonly showsFailuresOnly: boolean;
  private readonly notes = new Set<string>();
  private unseenFiles = 0;
  private lostFiles = 0;
  private error: Error | undefined;

  constructor(
    private readonly config: GlobalConfig,
    options: ReporterOptions = {},
  ) {
    super();
    const settings = parseOptions(options, config.rootDir);
    this.jest = new InstalledJest(config);
    this.report = new Report(settings, config.rootDir, {
      watching: Boolean(config.watch || config.watchAll),
    });

    const placement = placementOf(config, options);
    this.first = placement.default !== "earlier";
    if (!this.first) {
      this.notes.add(
        `${WHERE} is listed after "default", so it cannot hide anything. List it first.`,
      );
    }
    const standsIn = placement.default === "missing" && settings.standalone;
    // An older Jest has no "agent".
    const agent = placement.terminal === "agent" ? this.jest.builtIn("agent") : undefined;
    if (standsIn)
      this.inner = (agent ?? this.jest.builtIn("default")!).slice(0, placement.hasSummary ? 1 : 2);
    this.showsFailuresOnly = agent !== undefined && (standsIn || placement.default === "later");
    this.replies = new Replies(requestFor(settings, this.first), placement.hasEarlier);
  }

  onTestFileResult(test: TestFile, result: FileResult, run: RunResult): Promise<void> {
    const project = test.context.config;
    const reply = this.replies.take(test);
    const lost = reply === "lost" || (!reply && listsEntry(project));
    const { collection, mirrored } = (reply !== "lost" && reply) || {};
    const verbose = project.verbose ?? this.config.verbose;
    const silent = project.silent ?? this.config.silent;
    // A file that crashed has measured nothing, and fails the run by itself.
    const ran = result.testResults.length > 0;
    const seen = ran && !lost && Boolean(collection ?? this.sees({ silent, verbose }));
    if (ran && lost) this.lostFiles++;
    else if (ran && !seen) this.unseenFiles++;

    const copies = new Set(mirrored);
    const entries = (result.console ?? []).filter((_, index) => !copies.has(index));
    // Lines that were not diverted have been counted by the setup entry, where that is loaded.
    const uncounted = collection && !this.first ? [] : entries.map(countedOf);
    const counted = collection?.counted ?? [];
    const outcome = { ...outcomeOf(test, result), measured: seen, findings: collection };
    const shows = this.report.addFile(outcome, [...counted, ...uncounted]);
    const isRead = !this.showsFailuresOnly || outcome.cutShort || Boolean(verbose);
    const released = collection ? expand(collection, (line) => shows[line.call]!(isRead)) : [];
    const kept = entries.filter((_, index) => shows[counted.length + index]?.(isRead) ?? true);

    if (this.first) {
      // `[]` would print a heading over nothing.
      result.console = kept.length || released.length ? [...kept, ...released] : undefined;
      if (verbose && released.length && this.jest.keepsVerboseOutput) {
        const stream = this.config.useStderr ? process.stderr : process.stdout;
        stream.write(`${this.jest.formatEntries(released, project)}\n`);
      }
    }
    return this.relay("onTestFileResult", test, result, run);
  }

  async onRunComplete(contexts: ReadonlySet<unknown>, run: RunResult): Promise<void> {
    this.replies.close();
    // Two projects may have taken each other's anonymous replies.
    const lost = this.lostFiles + (contexts.size > 1 ? this.replies.anonymous : 0);
    const unseen = lost + this.unseenFiles;
    const failures = this.report.finish({
      passed: !run.numFailedTestSuites && !run.testResults.some((file) => file.testExecError),
      whole: isWholeRun(this.config, run),
      notes: [...this.notes],
      unseen: unseen
        ? { what: `the console of ${plural(unseen, "file")}`, fix: lost ? NO_WORD : ADD_ENTRY }
        : undefined,
      chalk: this.jest.chalk,
    });
    // Jest takes the exit code from this error, but does not print it.
    if (failures.length) this.error = new Error(failures.join("\n"));
    await this.relay("onRunComplete", contexts, run);
  }

  override getLastError(): Error | undefined {
    return this.error ?? super.getLastError();
  }

  /** For a file without the setup entry: whether Jest hands its console over. Notes what is lost. */
  private sees({ silent, verbose }: { silent?: boolean; verbose?: boolean }): boolean {
    if (silent || verbose) this.notes.add(`${silent ? DROPPED : PRINTED_AT_ONCE} ${ADD_ENTRY}`);
    return !silent && (!verbose || this.jest.keepsVerboseOutput);
  }
}
