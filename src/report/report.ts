import type { Measurement } from "./baseline/allowances";
import { type BaselineReport, Ratchet } from "./baseline/ratchet";
import { batchOf, type Counted } from "./batch";
import { portablePath, writeJson } from "./files";
import type { Settings } from "./options";
import { RunCounts } from "./run-counts";
import { summarise } from "./summary";
import { type Chalk, summaryText } from "./summary-text";

/** What a runner knows of one run of one test file. */
export interface FileOutcome extends Pick<Measurement, "skipped" | "cutShort"> {
  readonly path: string;
  readonly project: string | undefined;
  /** False where it crashed, or its console could not be seen. */
  readonly measured: boolean;
  /** How many calls the tests' own spies and stubs took. */
  readonly muted: number;
}

export interface RunOutcome {
  /** Whether every test file ran, with no filter. */
  readonly whole: boolean;
  readonly notes: readonly string[];
  /** Why some calls could not be counted. It fails a run that has limits. */
  readonly blindness?: string;
  readonly chalk: Chalk;
}

/** The part of the reporter that is the same on every runner. */
export class Report {
  private readonly counts: RunCounts;
  private readonly ratchet: Ratchet | undefined;

  constructor(
    private readonly settings: Settings,
    private readonly rootDir: string,
  ) {
    this.counts = new RunCounts(settings, rootDir);
    this.ratchet = settings.baseline && new Ratchet(settings.baseline, rootDir);
  }

  /** Returns the function that counts the file's calls. Its result says if the next line prints. */
  addFile(file: FileOutcome): (counted: Counted) => () => boolean {
    const { path, project, skipped, cutShort } = file;
    const name = portablePath(this.rootDir, path) + (project ? ` [${project}]` : "");
    const measurement: Measurement = { name, calls: new Map(), skipped, cutShort };
    if (file.measured) this.ratchet?.add(measurement);
    this.counts.muted += file.muted;
    const count = this.counts.forFile(path, measurement);
    return (counted) => count(batchOf(counted));
  }

  /** Prints the summary, and writes the files. Returns why the run must fail. */
  async finish({ whole, notes, blindness, chalk }: RunOutcome): Promise<readonly string[]> {
    const { rules, outputFile } = this.settings;
    const hasLimits =
      this.ratchet ?? rules.some(({ fail, failAfter }) => fail || failAfter !== undefined);
    const failures: string[] = [];
    let baseline: BaselineReport | undefined;
    if (hasLimits && blindness) {
      failures.push(blindness);
    } else {
      baseline = await this.ratchet?.finish(whole).catch((error: Error) => {
        failures.push(`Cannot update the baseline: ${error.message}`);
        return undefined;
      });
    }

    const summary = summarise(this.counts, this.settings, { baseline, failures, notes });
    process.stderr.write(summaryText(summary, chalk));
    if (outputFile) writeJson(outputFile, summary);
    return summary.failures;
  }
}
