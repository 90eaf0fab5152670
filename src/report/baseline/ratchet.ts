import { groupBy } from "../../core/support/maps";
import { platform } from "../../platform/platform";
import { type Format, LATEST, type Shaper, shaperOf } from "../shapes/shaper";
import { byName } from "../tally";
import { applyRuns, covers, type Difference, differences } from "./allowances";
import { type Baseline, changeBaseline, emptyBaseline, readBaseline } from "./file";
import type { Measurement } from "./measurement";
import { formerName, goneFiles } from "./renames";
import { type BaselineSettings, type Mode, refuseMissing } from "./settings";

export interface BaselineReport {
  readonly file: string;
  /** Whether `more` was accepted. */
  readonly updated: boolean;
  readonly pruned: boolean;
  /** The file's format after the run. */
  readonly format: Format;
  readonly more: readonly Difference[];
  readonly fewer: readonly Difference[];
  readonly renamed: readonly { file: string; from: string }[];
}

export interface RunExtent {
  /** Whether every test file ran, with no filter. */
  readonly whole: boolean;
  readonly passed: boolean;
}

type Runs = readonly Measurement[];

export function reshaperOf(
  { volatile }: BaselineSettings,
  format: Format,
  rootDir: string,
): Shaper | undefined {
  return volatile.length ? shaperOf(format, rootDir, volatile) : undefined;
}

/** Holds a run to its baseline, or changes the baseline to fit it. */
export class Ratchet {
  private readonly baseline: Baseline;
  private readonly measurements: Measurement[] = [];
  private reshape: Shaper | undefined;

  /** Throws for a baseline that cannot be used, so that the run stops before its first test. */
  constructor(
    readonly settings: BaselineSettings,
    private readonly rootDir: string,
  ) {
    const { path, mode } = settings;
    this.baseline =
      readBaseline(path) ?? (mode === "update" ? emptyBaseline() : refuseMissing(path));
    this.reshape = reshaperOf(settings, this.format, rootDir);
  }

  get format(): Format {
    return this.baseline.version;
  }

  /** Takes the watch's `volatile`, where the watch has counted for the same baseline. */
  adopt(settings: BaselineSettings): void {
    this.reshape = reshaperOf(settings, this.format, this.rootDir) ?? this.reshape;
  }

  add(measurement: Measurement): void {
    this.measurements.push(measurement);
  }

  /** `forgets` says whether to drop the entries of test files that no longer exist. */
  finish(run: RunExtent, forgets = run.whole): BaselineReport {
    const { path, mode, failOnStale } = this.settings;
    const { baseline, rootDir } = this;
    const sorted = this.measurements.toSorted((a, b) => byName(a.name, b.name));
    const files = [...groupBy(sorted, ({ name }) => name).values()];
    const gone = goneFiles(baseline, rootDir);
    const renamed = files.flatMap(([first]) => {
      const from = formerName(first!.name, first!.noise, baseline, gone);
      return from ? { file: first!.name, from } : [];
    });
    const isRenamed = (name: string): boolean => renamed.some(({ from }) => from === name);
    const deleted = forgets ? gone.filter((name) => !isRenamed(name)) : [];
    const compared = [
      ...files,
      ...(failOnStale ? deleted.map((name) => this.silentRun(name)) : []),
    ];
    const found = compared.flatMap((runs) =>
      differences(runs, baseline.files.get(runs[0]!.name), this.reshape),
    );

    const moved = mode === "update" ? renamed.map(({ from }) => from) : [];
    const migrates = mode === "update" && run.whole && run.passed;
    return {
      file: platform.relativePath(path, rootDir),
      updated: mode === "update",
      pruned: mode === "prune",
      format: mode ? this.store(files, mode, [...deleted, ...moved], migrates) : this.format,
      more: found.filter(({ count, allowed }) => count > allowed),
      fewer: found.filter(({ count, allowed }) => count < allowed),
      renamed,
    };
  }

  private silentRun(name: string): Runs {
    return [{ name, levels: this.settings.levels, noise: [], skipped: [], cutShort: false }];
  }

  private store(
    files: readonly Runs[],
    mode: Mode,
    dropped: readonly string[],
    migrates: boolean,
  ): Format {
    let { format } = this;
    changeBaseline(this.settings.path, (stored) => {
      if (stored.version !== format)
        throw new Error("another run has changed its format. Run this again");
      for (const name of dropped) stored.files.delete(name);
      if (format !== LATEST && migrates && isAllMeasured(stored, files)) {
        format = stored.version = LATEST;
        for (const { counts } of stored.files.values()) counts.clear();
        for (const runs of files) {
          applyRuns(
            runs.map((run) => ({ ...run, noise: run.migrated! })),
            stored,
            mode,
            undefined,
          );
        }
      } else {
        for (const runs of files) applyRuns(runs, stored, mode, this.reshape);
      }
    });
    return format;
  }
}

/** An old shape cannot be turned into a new one, so a migration must have counted everything anew. */
function isAllMeasured(stored: Baseline, files: readonly Runs[]): boolean {
  const byFile = new Map(files.map((runs) => [runs[0]!.name, runs]));
  return [...stored.files].every(([name, allowance]) =>
    byFile
      .get(name)
      ?.every(
        (run) =>
          covers(run, allowance) &&
          [...allowance.counts.keys()].every((level) => run.levels.includes(level)),
      ),
  );
}
