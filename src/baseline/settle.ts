// Holds what was measured to a baseline, or changes the baseline to fit it.

import { groupBy } from "../support/maps";
import { platform } from "../platform/platform";
import { ruleFor } from "../shapes/pattern";
import { Allowances } from "./allowances";
import { type Change, changesOf } from "./changes";
import { compare, type Runs } from "./comparison";
import { byName } from "./counter";
import { changeBaseline } from "./file";
import {
  type Baseline,
  type Entry,
  type Format,
  isOld,
  joinSkipped,
  LATEST,
  linesOf,
  shownName,
} from "./lines";
import type { Measurement } from "./measurement";
import { MAX_MEGABYTES } from "./memory";
import type { Conversion, Difference, Outcome } from "./outcome";
import { isPresent, isWithin } from "./place";
import { formerName } from "./renames";
import type { BaselineSettings } from "./settings";
import { widespreadIn } from "./widespread";

/** A test process passes its one file, and a reporter the whole run. */
export interface Measured {
  readonly measurements: readonly Measurement[];
  /** Whether every test file ran, with no filter. */
  readonly whole: boolean;
  /** Set by a test process, which changes only its own entry: the kinds that its files have borrowed. */
  readonly borrowed?: ReadonlySet<string>;
}

export const tooManyKinds = (name: string): string =>
  `${shownName(name)} takes the run past ${MAX_MEGABYTES} MB of distinct messages that the baseline lacks. Match what differs between them with its volatile option, or excuse them with a rule.`;

/** What a test file that no longer exists has logged. */
function silentRun(name: string, { lines }: Entry): Measurement {
  const levels = [...new Set(lines.map(({ level }) => level))];
  const whole = { skipped: [], cutShort: false, overflowed: false };
  return { name, levels, noise: [], split: false, madeEarlier: {}, ...whole };
}

/** Replaces the levels that were measured in one file's entry. */
function store(baseline: Baseline, runs: Runs, changes: readonly Change[]): void {
  const { name } = runs[0]!;
  const before = baseline.get(name);
  const measured = new Set(runs.flatMap(({ levels }) => levels));
  const lines = [
    ...(before?.lines ?? []).filter(({ level }) => !measured.has(level)),
    ...changes.flatMap(({ kind, next, into }) => into ?? (next ? { ...kind, count: next } : [])),
  ];
  const skipped = joinSkipped([...runs, ...(before ? [before] : [])].map((one) => one.skipped));
  if (lines.length) baseline.set(name, { lines, skipped });
  else baseline.delete(name);
}

function differenceOf(change: Change, allowances: Allowances, isRefused: boolean): Difference {
  const { file, kind, allowed, count, noise } = change;
  const sample = noise.find((one) => one.sample !== undefined)?.sample;
  const isElsewhere = isRefused && !allowed && allowances.holders(kind).length > 0;
  return {
    file,
    level: kind.level,
    message: kind.shape,
    allowed,
    count,
    example: noise[0]?.example,
    sources: [...new Set(noise.flatMap(({ sources }) => sources))],
    elsewhere: isElsewhere ? allowances.holders(kind).length : undefined,
    // Few of these are ever shown.
    get rule() {
      const isKnown = isElsewhere || (allowed && change.verdict === "over");
      return isKnown && sample !== undefined ? ruleFor(sample, allowances.place.root) : undefined;
    },
  };
}

function conversionsIn(changes: readonly Change[]): Conversion[] {
  return changes.flatMap(({ file, kind, allowed, into = [] }) => {
    const lines = into.map(({ shape, count }) => ({ message: shape, count }));
    return lines.length
      ? { file, level: kind.level, message: kind.shape, allowed, into: lines }
      : [];
  });
}

const oldestIn = (baseline: Baseline): Format =>
  linesOf(baseline).reduce<Format>((old, { format }) => (format < old ? format : old), LATEST);

/** Compares with `before`, and makes the changes in `stored`. */
function outcomeOf(
  settings: BaselineSettings,
  before: Allowances,
  run: Measured,
  stored?: Baseline,
): Outcome {
  const { mode, failOnStale, rootDir, volatile } = settings;
  const { baseline, place } = before;
  const sorted = run.measurements.toSorted((a, b) => byName(a.name, b.name));
  const files = groupBy(sorted, ({ name }) => name);
  // A run in one package does not see the others, however few filters it has.
  const gone = new Map(
    [...(run.whole && isWithin(place.root, rootDir) ? baseline : [])]
      .filter(([name]) => !files.has(name) && !isPresent(place.root, name))
      .map(([name, entry]) => [name, [silentRun(name, entry)]]),
  );
  const runs = [...files.values(), ...gone.values()];
  const compared = runs.flatMap((one) => compare(one, before, settings));
  const changes = changesOf(compared, before, settings, run.borrowed);

  const updated = mode === "update";
  const more = changes.filter((one) => (updated ? one.next > one.allowed : one.verdict === "over"));
  const renamed = [...groupBy(more, ({ file }) => file)].flatMap(([file, some]) => {
    const from = formerName(
      file,
      some.map(({ kind }) => kind),
      before,
    );
    return from ? { file, from } : [];
  });
  const formerNames = new Set(renamed.map(({ from }) => from));
  const isListed = (file: string): boolean =>
    !gone.has(file) || mode !== undefined || (failOnStale && !formerNames.has(file));
  const fewer = changes.filter(({ file, allowed, next }) => next < allowed && isListed(file));

  if (stored) {
    const byFile = groupBy(changes, ({ file }) => file);
    for (const one of runs) store(stored, one, byFile.get(one[0]!.name) ?? []);
    if (updated && !run.borrowed) for (const name of formerNames) stored.delete(name);
  }
  const formatBefore = stored
    ? oldestIn(baseline)
    : (Math.min(LATEST, ...before.oldFormats) as Format);
  const format = stored ? oldestIn(stored) : formatBefore;
  return {
    file: platform.relativePath(place.path, rootDir),
    updated,
    pruned: mode === "prune",
    format,
    migratedFrom: format > formatBefore ? formatBefore : undefined,
    usedOldLines: changes.some(({ kind, count, into }) => isOld(kind) && count > 0 && !into),
    more: more.map((one) => differenceOf(one, before, !updated)),
    fewer: fewer.map((one) => differenceOf(one, before, false)),
    renamed,
    converted: conversionsIn(changes),
    widespread: updated
      ? widespreadIn(changes, new Allowances(stored!, place, volatile))
      : undefined,
  };
}

/** `opened` is the baseline that the tests ran under. Another process may have changed it since. */
export function settle(settings: BaselineSettings, opened: Allowances, run: Measured): Outcome {
  if (!settings.mode) return outcomeOf(settings, opened, run);
  const overflowed = run.measurements.find((one) => one.overflowed);
  if (overflowed) throw new Error(tooManyKinds(overflowed.name));
  return changeBaseline(opened.place.path, (stored) => {
    const before = new Allowances(new Map(stored), opened.place, settings.volatile, opened);
    return outcomeOf(settings, before, run, stored);
  });
}
