import { getOrCreate, groupBy } from "../support/maps";
import { platform } from "../platform/platform";
import { type Format, LATEST } from "../shapes/old/shaper";
import { byName } from "./tally";
import { Allowances, type Comparison, ranAllOf, type Runs } from "./allowances";
import { type Allowance, type Baseline, changeBaseline } from "./file";
import { noiseKeyOf, type Measurement } from "./measurement";
import { isWithin, keyOf } from "./place";
import { formerName, goneFiles } from "./renames";
import type { BaselineSettings } from "./settings";
import { type Snapshot, snapshotOf } from "./snapshot";
import { type Widespread, widespreadIn } from "./widespread";

export interface Difference {
  readonly file: string;
  readonly level: string;
  /** The shape. */
  readonly message: string;
  readonly allowed: number;
  readonly count: number;
  readonly example?: string;
  readonly sources: readonly string[];
  /** For a known message that came more often: a rule that would match it. */
  readonly rule?: string;
}

export interface BaselineReport {
  readonly file: string;
  /** Whether `more` was accepted. */
  readonly updated: boolean;
  readonly pruned: boolean;
  /** The file's format after the run. */
  readonly format: Format;
  /** The format that this update has moved it from. */
  readonly migratedFrom?: Format;
  readonly more: readonly Difference[];
  readonly fewer: readonly Difference[];
  readonly renamed: readonly { file: string; from: string }[];
  /** After an update: the messages that fill many entries. */
  readonly widespread?: readonly Widespread[];
}

export interface RunExtent {
  /** Whether every test file ran, with no filter. */
  readonly whole: boolean;
  readonly passed: boolean;
  /** Set by a test process, which changes only its own entry. It has the kinds that its other files have borrowed. */
  readonly byTestProcess?: { readonly borrowed: Iterable<string> };
}

/** A comparison, and the count that the baseline is to hold. */
interface Change extends Comparison {
  readonly next: number;
}

function differenceOf({ file, level, shape, allowed, count, noise, verdict }: Change): Difference {
  const rule = allowed && verdict === "over" ? noise!.rule : undefined;
  const { example, sources = [] } = noise ?? {};
  return { file, level, message: shape, allowed, count, example, sources, rule };
}

/** Holds what was measured to a baseline, or changes the baseline to fit it. */
export class Ratchet {
  private readonly measurements: Measurement[] = [];

  constructor(
    public settings: BaselineSettings,
    private readonly rootDir: string,
    readonly snapshot: Snapshot,
  ) {}

  nameOf(path: string, project: string | undefined): string {
    const { rootDir, snapshot } = this;
    const keys = (): Iterable<string> => snapshot.entries().keys();
    return keyOf(path, project, { root: snapshot.root, rootDir, keys });
  }

  /** Takes the watch's way of counting, where the watch has counted for the same baseline. */
  adopt({ volatile, counts }: BaselineSettings): void {
    const { settings } = this;
    this.settings = {
      ...settings,
      volatile: volatile.length ? volatile : settings.volatile,
      counts: counts && settings.counts,
    };
  }

  add(measurement: Measurement): void {
    this.measurements.push(measurement);
  }

  /** A test process passes its one file, and a reporter the whole run. */
  finish(run: RunExtent): BaselineReport {
    const { settings, snapshot } = this;
    if (!settings.mode) return this.settle(snapshot, run);
    return changeBaseline(settings.path, (stored) => {
      if (stored.version !== snapshot.format)
        throw new Error("another run has changed its format. Run this again");
      const before = snapshotOf({ ...stored, files: new Map(stored.files) }, snapshot.root);
      return this.settle(before, run, stored);
    });
  }

  /** Compares with `before`, and makes the changes in `stored`. */
  private settle(before: Snapshot, run: RunExtent, stored?: Baseline): BaselineReport {
    const { path, mode, failOnStale } = this.settings;
    const sorted = this.measurements.toSorted((a, b) => byName(a.name, b.name));
    const measured = [...groupBy(sorted, ({ name }) => name).values()];
    // A run in one package does not see the others, however few filters it has.
    const whole = run.whole && isWithin(before.root, this.rootDir);
    const isNew = ({ name, noise }: Measurement): boolean =>
      noise.length > 0 && !before.entry(name);
    const gone = whole || sorted.some(isNew) ? goneFiles(before) : [];
    const deleted = (whole ? gone : [])
      .filter((name) => !sorted.some((one) => one.name === name))
      .map((name) => silentRun(name, before.entry(name)!));
    const changes = this.changesFor([...measured, ...deleted], before, run.byTestProcess?.borrowed);

    const all = [...changes.values()].flat();
    const more = all.filter((one) =>
      mode === "update" ? one.next > one.allowed : one.verdict === "over",
    );
    const renamed = [...groupBy(more, ({ file }) => file)].flatMap(([file, kinds]) => {
      const from = before.entry(file) ? undefined : formerName(file, kinds, before, gone);
      return from ? { file, from } : [];
    });
    const isListed = (file: string): boolean =>
      !gone.includes(file) || (failOnStale && !renamed.some(({ from }) => from === file));
    const fewer = all.filter(({ file, allowed, next }) => next < allowed && isListed(file));

    if (stored) for (const [runs, some] of changes) store(stored, runs, some);
    const updated = mode === "update" ? stored : undefined;
    if (!run.byTestProcess) for (const { from } of renamed) updated?.files.delete(from);
    const widespread =
      updated && widespreadIn(all, new Allowances(this.settings, snapshotOf(updated, before.root)));
    const migrates = updated && before.format !== LATEST && whole && run.passed;
    const migrated = migrates && this.migrate(updated, measured);
    return {
      file: platform.relativePath(path, this.rootDir),
      updated: mode === "update",
      pruned: mode === "prune",
      format: migrated ? LATEST : before.format,
      migratedFrom: migrated ? before.format : undefined,
      more: more.map(differenceOf),
      fewer: fewer.map(differenceOf),
      renamed,
      widespread,
    };
  }

  /** Only an update raises a count, and none falls while another file leans on it. */
  private changesFor(
    files: readonly Runs[],
    before: Snapshot,
    alsoBorrowed: Iterable<string> = [],
  ): Map<Runs, Change[]> {
    const { mode, counts } = this.settings;
    const allowances = new Allowances(this.settings, before);
    const compared = files.map((runs) => [runs, allowances.compare(runs)] as const);
    const borrowers = compared.flatMap(([, all]) =>
      all.filter((one) => one.verdict === "borrowed"),
    );
    const borrowed = new Set([
      ...alsoBorrowed,
      ...borrowers.map(({ level, shape }) => noiseKeyOf(level, shape)),
    ]);
    const nextOf = ({ level, shape, allowed, count, verdict }: Comparison): number => {
      // An update gives each borrower a count of its own.
      if (verdict === "fewer")
        return mode !== "update" && borrowed.has(noiseKeyOf(level, shape)) ? allowed : count;
      return mode === "update" && (counts || !allowed) ? Math.max(allowed, count) : allowed;
    };
    return new Map(
      compared.map(([runs, all]) => [runs, all.map((one) => ({ ...one, next: nextOf(one) }))]),
    );
  }

  /** An old shape cannot be turned into a new one, so everything must have been counted anew. */
  private migrate(stored: Baseline, files: readonly Runs[]): boolean {
    const byFile = new Map(files.map((runs) => [runs[0]!.name, runs]));
    const isMeasured = ([name, allowance]: [string, Allowance]): boolean | undefined =>
      byFile
        .get(name)
        ?.every(
          (run) =>
            ranAllOf(run, allowance) &&
            [...allowance.counts.keys()].every((level) => run.levels.includes(level)),
        );
    if (![...stored.files].every(isMeasured)) return false;
    stored.version = LATEST;
    for (const [name, { skipped }] of stored.files)
      stored.files.set(name, { counts: new Map(), skipped });
    const anew = files.map((runs) => runs.map((run) => ({ ...run, noise: run.migrated! })));
    for (const [runs, changes] of this.changesFor(anew, snapshotOf(stored, this.snapshot.root)))
      store(stored, runs, changes);
    return true;
  }
}

/** What a test file that no longer exists has logged. */
function silentRun(name: string, { counts }: Allowance): Runs {
  return [{ name, levels: [...counts.keys()], noise: [], skipped: [], cutShort: false }];
}

/** Replaces the levels that were measured in one file's entry. */
function store({ files }: Baseline, runs: Runs, changes: readonly Change[]): void {
  const { name, skipped: skippedNow } = runs[0]!;
  const before = files.get(name);
  const counts = new Map(before?.counts);
  for (const { levels } of runs) for (const level of levels) counts.delete(level);
  for (const { level, shape, next } of changes)
    if (next) getOrCreate(counts, level, () => new Map()).set(shape, next);
  const neverRan = (test: string): boolean => runs.every((run) => run.skipped.includes(test));
  const skipped = [...new Set(before?.skipped ?? skippedNow)].filter(neverRan);
  if (counts.size) files.set(name, { counts, skipped });
  else files.delete(name);
}
