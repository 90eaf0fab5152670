import { plural } from "../core/text";
import { expand, sendRequest } from "../runners/jest-channel";
import { Census } from "./census";
import { writeJson } from "./files";
import { InstalledJest } from "./installed-jest";
import { takeIn } from "./intake";
import type { FileResult, GlobalConfig, RunResult, TestFile } from "./jest-types";
import { parseOptions, type ReporterOptions, type Settings, WHERE } from "./options";
import { placementOf } from "./placement";
import { type BaselineReport, Ratchet, startMeasurement } from "./ratchet";
import { Relay } from "./relay";
import { summarise } from "./summary";
import { summaryText } from "./summary-text";

const DROPPED = "Jest drops console calls under --silent, so they were not counted.";
const PRINTED_AT_ONCE =
  "Jest printed console calls at once (verbose, or a single file), so none were hidden.";
const ADD_ENTRY = `Add "mock-console-kit/jest" to setupFilesAfterEnv.`;

/**
 * A Jest reporter that groups console noise, and holds it to a baseline.
 *
 * @example
 * reporters: [["mock-console-kit/reporter", { groupRepeats: true }], "default"]
 */
export class ConsoleReporter extends Relay {
  private readonly settings: Settings;
  private readonly jest: InstalledJest;
  private readonly census: Census;
  private readonly ratchet: Ratchet | undefined;
  /** Whether the default reporter has yet to print when a result arrives. */
  private readonly first: boolean;
  private readonly notes = new Set<string>();
  private unseenFiles = 0;
  private error: Error | undefined;

  constructor(
    private readonly config: GlobalConfig,
    options: ReporterOptions = {},
  ) {
    super();
    const settings = (this.settings = parseOptions(options, config.rootDir));
    this.jest = new InstalledJest(config);
    this.census = new Census(settings, config.rootDir);
    this.ratchet = settings.baseline && new Ratchet(settings.baseline, config);

    const placement = placementOf(config, options);
    this.first = placement.default !== "earlier";
    if (!this.first) {
      this.notes.add(
        `${WHERE} is listed after "default", so it cannot hide anything. List it first.`,
      );
    }
    if (placement.default === "missing" && settings.standalone) {
      this.inner = this.jest.builtIn("default")!.slice(0, placement.hasSummary ? 1 : 2);
    }
    sendRequest({
      divert: this.first,
      tests: settings.byFile,
      stacks: settings.rules.some(({ matcher }) => matcher.readsStack),
    });
  }

  onTestFileResult(test: TestFile, result: FileResult, run: RunResult): Promise<void> {
    const project = test.context.config;
    const { collection, collected, plain } = takeIn(result.console ?? [], this.first);
    const measurement = startMeasurement(test, result, this.config.rootDir);
    const count = this.census.forFile(test.path, measurement);
    const shows = collected.map(count);
    const released = collection ? expand(collection, (line) => shows[line.call]!()) : [];
    const kept = plain.filter(({ batch }) => !batch || count(batch)()).map(({ entry }) => entry);

    const verbose = project.verbose ?? this.config.verbose;
    const silent = project.silent ?? this.config.silent;
    // A file that crashed has measured nothing, and fails the run by itself.
    if (result.testResults.length) {
      if (collection ?? this.sees(Boolean(silent), Boolean(verbose)))
        this.ratchet?.add(measurement);
      else this.unseenFiles++;
    }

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

  async onRunComplete(contexts: unknown, run: RunResult): Promise<void> {
    sendRequest(undefined);
    const { rules, outputFile } = this.settings;
    const gated =
      this.ratchet ?? rules.some(({ fail, failAfter }) => fail || failAfter !== undefined);
    const failures: string[] = [];
    let baseline: BaselineReport | undefined;
    if (gated && this.unseenFiles) {
      failures.push(
        `Cannot see the console of ${plural(this.unseenFiles, "file")}, so cannot check or update any count. ${ADD_ENTRY}`,
      );
    } else {
      baseline = await this.ratchet?.finish(run).catch((error: Error) => {
        failures.push(`Cannot update the baseline: ${error.message}`);
        return undefined;
      });
    }

    const summary = summarise(this.census, this.settings, {
      baseline,
      failures,
      notes: [...this.notes],
    });
    // Jest takes the exit code from this error, but does not print it.
    if (summary.failures.length) this.error = new Error(summary.failures.join("\n"));
    process.stderr.write(summaryText(summary, this.jest.chalk));
    if (outputFile) writeJson(outputFile, summary);
    await this.relay("onRunComplete", contexts, run);
  }

  override getLastError(): Error | undefined {
    return this.error ?? super.getLastError();
  }

  /** For a file without the setup entry: whether Jest hands its console over. Notes what is lost. */
  private sees(silent: boolean, verbose: boolean): boolean {
    if (silent || verbose) this.notes.add(`${silent ? DROPPED : PRINTED_AT_ONCE} ${ADD_ENTRY}`);
    return !silent && (!verbose || this.jest.keepsVerboseOutput);
  }
}
