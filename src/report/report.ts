import { getOrCreate } from "../core/support/maps";
import { plural } from "../core/support/text";
import { type Coverage, type Measurement, Measurer, nameOf } from "./baseline/measurement";
import { type BaselineReport, Ratchet, type RunExtent } from "./baseline/ratchet";
import { baselineMode, type BaselineSettings } from "./baseline/settings";
import { batchOf, type Counted } from "./batch";
import { writeJson } from "./files";
import type { Settings } from "./options";
import { RunCounts, type Shows } from "./run-counts";
import { summarise } from "./summary";
import type { Chalk } from "./text/layout";
import { summaryText } from "./text/summary-text";

/** What the watch tells the reporter about a test file, beside its calls. */
export interface WatchFindings {
  /** How many calls the tests' own spies and stubs took before the watch could see them. */
  muted: number;
  /** Whether each of its rules has matched, by the rule's description. */
  readonly rules: Record<string, boolean>;
  /** Its own counts, where it has a baseline. The reporter takes them as they are. */
  baseline?: { settings: BaselineSettings; measurement: Measurement };
}

/** What a runner knows of one run of one test file. */
export interface FileOutcome extends Coverage {
  readonly path: string;
  readonly project: string | undefined;
  /** False where it crashed, or its console could not be seen. */
  readonly measured: boolean;
  readonly findings: WatchFindings | undefined;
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

  constructor(
    private readonly settings: Settings,
    private readonly rootDir: string,
  ) {
    this.counts = new RunCounts(settings, rootDir);
    if (settings.baseline) this.ratchetFor(settings.baseline);
  }

  /** Counts a file's calls. Returns, for each of them, what says whether its next line prints. */
  addFile(file: FileOutcome, calls: readonly Counted[]): Shows[] {
    const { path, project, findings, measured } = file;
    const { counts, rootDir, settings } = this;
    counts.muted += findings?.muted ?? 0;
    for (const [rule, used] of Object.entries(findings?.rules ?? {})) {
      counts.watchRules.set(rule, used || counts.watchRules.get(rule) === true);
    }

    // On the levels that the watch has counted, its counts are the only ones, so the two agree.
    const watched = findings?.baseline;
    const shared =
      watched?.settings.path === settings.baseline?.path ? watched?.measurement : undefined;
    const levels =
      settings.baseline?.levels.filter((level) => !shared?.levels.includes(level)) ?? [];
    const ratchet = settings.baseline && this.ratchetFor(settings.baseline);
    const source = { rootDir, name: nameOf(rootDir, path, project) };
    const measurer =
      ratchet && new Measurer({ ...ratchet.settings, levels }, ratchet.format, source);

    const count = counts.forFile(path, source, (batch) => {
      if (levels.includes(batch.call.level)) measurer!.add(batch.call, batch.count);
    });
    const shows = calls.map((counted) => count(batchOf(counted)));
    if (!measured) return shows;
    if (watched && !shared)
      this.ratchetFor(watched.settings).add(joined(watched.measurement, file));
    if (measurer) ratchet.add(joined(measurer.finish(file), file, shared));
    if (shared) ratchet!.adopt(watched!.settings);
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
    const failures = hasLimits && blindness ? [blindness] : [];
    const notes = blindness && !hasLimits && !run.notes.length ? [blindness] : run.notes;
    const baselines = failures.length ? [] : this.finishBaselines(run, failures);
    const found = { baseline: baselines[0], failures, notes, whole: whole && passed && !blindness };

    let summary = summarise(this.counts, this.settings, found);
    try {
      if (outputFile) writeJson(outputFile, summary);
    } catch (error) {
      const failure = `Cannot write the outputFile ${outputFile}: ${(error as Error).message}. Choose a path that can be written.`;
      summary = { ...summary, failures: [...summary.failures, failure] };
    }
    const width = process.stderr.columns || Number(process.env.COLUMNS) || DEFAULT_WIDTH;
    process.stderr.write(summaryText(summary, baselines, { chalk, width }));
    return summary.failures;
  }

  private ratchetFor(settings: BaselineSettings): Ratchet {
    return getOrCreate(this.ratchets, settings.path, () => new Ratchet(settings, this.rootDir));
  }

  private finishBaselines(run: RunExtent, failures: string[]): BaselineReport[] {
    if (this.mode && !this.ratchets.size) {
      failures.push(
        `There is no baseline to ${this.mode}. Give the watch or the reporter baseline: "console-baseline.json".`,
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
  own: Measurement,
  { skipped, cutShort }: Coverage,
  other?: Measurement,
): Measurement {
  return {
    name: own.name,
    levels: [...own.levels, ...(other?.levels ?? [])],
    noise: [...own.noise, ...(other?.noise ?? [])],
    migrated: own.migrated && [...own.migrated, ...(other?.migrated ?? [])],
    skipped,
    cutShort: cutShort || own.cutShort || other?.cutShort === true,
  };
}
