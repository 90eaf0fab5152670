import { getOrCreate } from "../support/maps";
import { plural } from "../support/text";
import { platform } from "../platform/platform";
import type { Completeness, Findings } from "../run/runner";
import { Allowances } from "../baseline/allowances";
import { type FirstLoggers, type Measurement, Measurer } from "../baseline/measurement";
import { type BaselineReport, Ratchet, type RunExtent } from "../baseline/ratchet";
import { baselineMode, type BaselineSettings } from "../baseline/settings";
import { readSnapshot } from "../baseline/snapshot";
import { type Batch, batchOf, type Counted } from "./batch";
import { writeChangedJson } from "../platform/files";
import type { Settings } from "./options";
import { RunCounts, type Shows } from "./run-counts";
import { summarise } from "./summary";
import type { Chalk } from "./text/layout";
import { summaryText } from "./text/summary-text";

export interface WatchFindings extends Findings {
  /** Where test files share their modules: the same text for all that share them. */
  process?: string;
  /** Its own counts, where it has a baseline. The reporter takes them as they are. */
  baseline?: { settings: BaselineSettings; measurement: Measurement };
}

/** What a runner knows of one run of one test file. */
export interface FileOutcome extends Completeness {
  readonly path: string;
  readonly project: string | undefined;
  /** False where it crashed, or its console could not be seen. */
  readonly measured: boolean;
  readonly findings: WatchFindings | undefined;
  /** Whether several workers may each have run a part of it. */
  readonly split?: boolean;
}

interface RunOutcome extends RunExtent {
  readonly notes: readonly string[];
  /** What could not be counted, and what would mend that. It fails a run that has limits. */
  readonly unseen?: { what: string; fix: string };
  readonly chalk: Chalk;
}

const DEFAULT_WIDTH = 120;

/** The part of the reporter that is the same on every runner. */
export class Report {
  private readonly counts: RunCounts;
  /** By path: the reporter's own baseline first, then any that only the watch names. */
  private readonly ratchets = new Map<string, Ratchet>();
  private readonly mode = baselineMode();
  private readonly firstLoggers = new Map<string, FirstLoggers>();
  /** Why a baseline cannot be used. */
  private readonly refusals = new Set<string>();
  private readonly watching: boolean;

  /** Throws for a baseline that cannot be used, except in watch mode, which must outlive that. */
  constructor(
    private readonly settings: Settings,
    private readonly rootDir: string,
    { watching = false } = {},
  ) {
    this.watching = watching;
    this.counts = new RunCounts(settings, rootDir);
    if (settings.baseline) this.ratchetFor(settings.baseline, { mayThrow: !watching });
  }

  /** Counts a file's calls. Returns, for each of them, what says whether its next line prints. */
  addFile(file: FileOutcome, calls: readonly Counted[]): Shows[] {
    const { path, project, findings } = file;
    const { counts, rootDir } = this;
    counts.muted += findings?.muted ?? 0;
    counts.noteLevels(findings?.levels ?? []);
    for (const [rule, used] of Object.entries(findings?.rules ?? {})) {
      counts.watchRules.set(rule, used || counts.watchRules.get(rule) === true);
    }
    const name = platform.relativePath(path, rootDir) + (project ? ` [${project}]` : "");
    const unmatched: Batch[] = [];
    const count = counts.forFile(path, { rootDir, name }, (batch) => unmatched.push(batch));
    const shows = calls.map((counted) => count(batchOf(counted)));
    if (file.measured) this.measure(file, unmatched);
    return shows;
  }

  /** Prints the summary, and writes the files. Returns why the run must fail. */
  finish(run: RunOutcome): readonly string[] {
    const { rules, outputFile } = this.settings;
    const { whole, passed, unseen, chalk } = run;
    const blindness =
      unseen && `Cannot see ${unseen.what}, so cannot check or update any count. ${unseen.fix}`;
    const hasLimits =
      this.ratchets.size || rules.some(({ fail, failAfter }) => fail || failAfter !== undefined);
    const failures = [...this.refusals, ...(hasLimits && blindness ? [blindness] : [])];
    const notes = blindness && !hasLimits && !run.notes.length ? [blindness] : run.notes;
    const baselines = failures.length ? [] : this.finishBaselines(run, failures);
    const found = { baseline: baselines[0], failures, notes, whole: whole && passed && !blindness };

    let summary = summarise(this.counts, this.settings, found);
    try {
      // An example may hold an id or a time, and a new one would start another run.
      const ignored = this.watching ? ["example", "variants"] : [];
      if (outputFile) writeChangedJson(outputFile, summary, ignored);
    } catch (error) {
      const failure = `Cannot write the outputFile ${outputFile}: ${(error as Error).message}. Choose a path that can be written.`;
      summary = { ...summary, failures: [...summary.failures, failure] };
    }
    const width = process.stderr.columns || Number(process.env.COLUMNS) || DEFAULT_WIDTH;
    process.stderr.write(summaryText(summary, baselines, { chalk, width }));
    return summary.failures;
  }

  private ratchetFor(settings: BaselineSettings, { mayThrow = false } = {}): Ratchet | undefined {
    const open = (): Ratchet =>
      new Ratchet(settings, this.rootDir, readSnapshot(settings, this.rootDir));
    try {
      return getOrCreate(this.ratchets, settings.path, open);
    } catch (error) {
      if (mayThrow) throw error;
      this.refusals.add((error as Error).message);
      return undefined;
    }
  }

  private measure(file: FileOutcome, batches: readonly Batch[]): void {
    const { baseline: watched, process } = file.findings ?? {};
    const { baseline: own } = this.settings;
    const shared = watched?.settings.path === own?.path ? watched : undefined;
    const theirs = watched && this.ratchetFor(watched.settings);
    if (theirs && !shared) theirs.add(joined(theirs, file, watched.measurement));
    const ratchet = own && this.ratchetFor(own);
    if (!ratchet) return;

    // On the levels that the watch has counted, its counts are the only ones, so the two agree.
    const levels = own.levels.filter((level) => !shared?.measurement.levels.includes(level));
    const measurer = new Measurer(
      new Allowances({ ...own, levels }, ratchet.snapshot),
      { rootDir: this.rootDir, name: ratchet.nameOf(file.path, file.project) },
      {
        firstLoggers: process
          ? getOrCreate(this.firstLoggers, process, () => new Map())
          : undefined,
        splitsFiles: file.split,
      },
    );
    for (const { call, count, atImport } of batches) {
      if (!levels.includes(call.level)) continue;
      measurer.notice(call, atImport ? count : 0);
      measurer.add(call, count, atImport);
    }
    ratchet.add(joined(ratchet, file, measurer.finish(file), shared?.measurement));
    if (shared) ratchet.adopt(shared.settings);
  }

  private finishBaselines(run: RunExtent, failures: string[]): BaselineReport[] {
    if (this.mode && !this.ratchets.size) {
      failures.push(
        `There is no baseline to ${this.mode}. Give the watch or the reporter baseline: "console-baseline.json". If the watch has it, list its setup file in each project.`,
      );
    }
    return [...this.ratchets.values()].flatMap((ratchet) => {
      try {
        const report = ratchet.finish(run);
        const { file, updated, pruned, more, fewer } = report;
        if (more.length && !updated)
          failures.push(`${plural(more.length, "message")} went over the baseline ${file}.`);
        if (fewer.length && !updated && !pruned && ratchet.settings.failOnStale) {
          failures.push(
            `The baseline ${file} allows more of ${plural(fewer.length, "message")} than were logged.`,
          );
        }
        return report;
      } catch (error) {
        failures.push(`Cannot update the baseline: ${(error as Error).message}`);
        return [];
      }
    });
  }
}

/** The runner knows best what was skipped. The watch also knows of attempts that were retried. */
function joined(
  ratchet: Ratchet,
  { path, project, skipped, cutShort }: FileOutcome,
  own: Measurement,
  other?: Measurement,
): Measurement {
  return {
    name: ratchet.nameOf(path, project),
    levels: [...own.levels, ...(other?.levels ?? [])],
    noise: [...own.noise, ...(other?.noise ?? [])],
    migrated: own.migrated && [...own.migrated, ...(other?.migrated ?? [])],
    madeEarlier: { ...own.madeEarlier, ...other?.madeEarlier },
    skipped,
    cutShort: cutShort || own.cutShort || other?.cutShort === true,
  };
}
