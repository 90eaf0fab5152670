import { getOrCreate } from "../support/maps";
import { plural } from "../support/text";
import { normalPath } from "../platform/paths";
import { Allowances, kindOf } from "../baseline/allowances";
import { keyOf } from "../baseline/lines";
import { addUp, type FirstLoggers, type Measurement, Measurer } from "../baseline/measurement";
import { Memory } from "../baseline/memory";
import { openBaseline, pathOf } from "../baseline/open";
import type { Outcome } from "../baseline/outcome";
import { baselineMode, type BaselineSettings } from "../baseline/settings";
import { settle, tooManyKinds } from "../baseline/settle";
import type { Batch } from "./batch";
import type { FileOutcome } from "./collection";

/** A baseline, and what the run has measured for it. */
interface Gathered {
  settings: BaselineSettings;
  readonly allowances: Allowances;
  readonly measurements: Measurement[];
}

function failuresOf(
  { file, updated, pruned, more, fewer }: Outcome,
  failOnStale: boolean,
): string[] {
  const isStale = failOnStale && fewer.length && !updated && !pruned;
  return [
    ...(more.length && !updated
      ? [`${plural(more.length, "message")} went over the baseline ${file}.`]
      : []),
    ...(isStale
      ? [`The baseline ${file} allows more of ${plural(fewer.length, "message")} than were logged.`]
      : []),
  ];
}

/** The baselines of one run: the reporter's own first, then any that only the watch names. */
export class Baselines {
  /** Why a baseline cannot be used. */
  readonly refusals = new Set<string>();
  private readonly byPath = new Map<string, Gathered>();
  private readonly own: Gathered | undefined;
  private readonly mode = baselineMode();
  private readonly memory = new Memory();
  private readonly firstLoggers = new Map<string, FirstLoggers>();
  private hasMeasured = false;

  constructor(
    own: BaselineSettings | undefined,
    private readonly rootDir: string,
  ) {
    this.own = own && this.open(own);
  }

  get isEmpty(): boolean {
    return !this.byPath.size;
  }

  /** The levels on which only the reporter counts a file's calls. */
  levelsToCount({ findings }: FileOutcome): readonly string[] {
    const watched = findings?.baseline;
    const isShared = watched && this.open(watched.settings) === this.own;
    // On the levels that the watch has counted, its counts are the only ones, so the two agree.
    const taken = isShared ? watched.measurement.levels : [];
    return this.own?.settings.levels.filter((level) => !taken.includes(level)) ?? [];
  }

  /** `batches` are the file's calls that no rule of the reporter's has taken. */
  add(file: FileOutcome, batches: readonly Batch[]): void {
    const { own } = this;
    this.hasMeasured = true;
    if (this.refusals.size) return;
    const watched = file.findings?.baseline;
    const theirs = watched && this.open(watched.settings);
    const parts = new Map<Gathered, Measurement[]>();
    if (own) parts.set(own, [this.measure(own, file, batches)]);
    if (theirs) getOrCreate(parts, theirs, () => []).push(this.keep(theirs, watched.measurement));
    for (const [{ allowances, measurements }, some] of parts) {
      const whole = addUp(some);
      // The runner knows best what was skipped. The watch also knows of attempts that were retried.
      measurements.push({
        ...whole,
        name: allowances.place.nameOf(file.path, file.project),
        skipped: file.skipped,
        cutShort: file.cutShort || whole.cutShort,
      });
    }
    if (theirs) {
      // The watch's way of counting holds for the reporter too.
      const { volatile, counts } = watched.settings;
      theirs.settings = {
        ...theirs.settings,
        volatile: volatile.length ? volatile : theirs.settings.volatile,
        counts: counts && theirs.settings.counts,
      };
    }
  }

  /** Checks or changes each baseline. `whole` says that every test file ran, with no filter. */
  finish(whole: boolean): { outcomes: Outcome[]; failures: string[] } {
    const [outcomes, failures]: [Outcome[], string[]] = [[], []];
    // Where the watch has refused its baseline, no file has run, and each has said why.
    if (this.mode && this.isEmpty && this.hasMeasured) {
      failures.push(
        `There is no baseline to ${this.mode}. Give the watch or the reporter baseline: "console-baseline.json". If the watch has it, list its setup file in each project.`,
      );
    }
    for (const { settings, allowances, measurements } of this.byPath.values()) {
      try {
        const opened = new Allowances(allowances.baseline, allowances.place, settings.volatile);
        const outcome = settle(settings, opened, { measurements, whole });
        outcomes.push(outcome);
        failures.push(...failuresOf(outcome, settings.failOnStale));
      } catch (error) {
        failures.push(`Cannot ${this.mode ?? "check"} the baseline: ${(error as Error).message}`);
      }
    }
    return { outcomes, failures };
  }

  private open(given: BaselineSettings): Gathered | undefined {
    const settings = { ...given, rootDir: this.rootDir };
    try {
      return getOrCreate(this.byPath, normalPath(pathOf(settings)), () => ({
        settings,
        allowances: openBaseline(settings),
        measurements: [],
      }));
    } catch (error) {
      this.refusals.add((error as Error).message);
      return undefined;
    }
  }

  private measure(
    { settings, allowances }: Gathered,
    file: FileOutcome,
    batches: readonly Batch[],
  ): Measurement {
    const { rootDir, memory } = this;
    const levels = this.levelsToCount(file);
    const process = file.findings?.process;
    const measurer = new Measurer({ ...settings, levels }, allowances, {
      rootDir,
      name: allowances.place.nameOf(file.path, file.project),
      memory,
      firstLoggers: process ? getOrCreate(this.firstLoggers, process, () => new Map()) : undefined,
      split: file.split ?? false,
    });
    for (const { call, count, atImport } of batches) {
      if (!levels.includes(call.level)) continue;
      measurer.notice(call, atImport ? count : 0);
      measurer.add(call, count, atImport);
    }
    return measurer.finish(file);
  }

  /** Each test process has a bound of its own, and this is the one on all that they send. */
  private keep({ allowances }: Gathered, measurement: Measurement): Measurement {
    const { memory } = this;
    const noise = measurement.noise.map((one) => {
      const key = keyOf(kindOf(one));
      if (!allowances.holders(kindOf(one)).length && !memory.kinds.take(key, one.example))
        this.refusals.add(tooManyKinds(measurement.name));
      return { ...one, sample: memory.sample(key, one.sample) };
    });
    return { ...measurement, noise };
  }
}
