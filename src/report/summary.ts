import { plural } from "../core/support/text";
import { describePattern } from "../failure/pattern-text";
import type { RunCounts } from "./run-counts";
import type { Settings } from "./options";
import type { BaselineReport } from "./baseline/ratchet";
import { byName, type Tally } from "./tally";

const TOP_SOURCES = 3;

interface Sample {
  readonly count: number;
  readonly example: string;
  readonly sources: readonly { location: string; count: number }[];
}

/** The result of a run, as `outputFile` holds it. docs/reporter.md documents each field. */
export interface Summary {
  readonly version: 1;
  readonly groups: readonly (Sample & { level: string; heading: string })[];
  readonly ignored: number;
  readonly held: number;
  readonly muted: number;
  readonly files?: readonly {
    file: string;
    count: number;
    tests: { test: string; count: number }[];
  }[];
  readonly baseline?: BaselineReport;
  readonly exceeded: readonly (Sample & { rule: number; match: string; limit: number })[];
  readonly notes: readonly string[];
  readonly failures: readonly string[];
}

function sampleOf({ count, example, sources }: Tally): Sample {
  const top = sources.ranked.slice(0, TOP_SOURCES);
  return { count, example, sources: top.map(([location, calls]) => ({ location, count: calls })) };
}

export function summarise(
  counts: RunCounts,
  { levels, byFile }: Settings,
  found: Pick<Summary, "baseline" | "notes" | "failures">,
): Summary {
  const groups = [...counts.rows.values()]
    .filter(({ level, needed }) => needed && levels.includes(level))
    .sort(
      (a, b) =>
        levels.indexOf(a.level) - levels.indexOf(b.level) ||
        b.count - a.count ||
        byName(a.heading, b.heading),
    )
    .map((row) => ({ level: row.level, heading: row.heading, ...sampleOf(row) }));
  const files = [...counts.byFile]
    .map(([file, tests]) => ({
      file,
      count: tests.total,
      tests: tests.ranked.filter(([test]) => test).map(([test, count]) => ({ test, count })),
    }))
    .sort((a, b) => b.count - a.count || byName(a.file, b.file));
  const exceeded = [...counts.byRule]
    .map(([{ index, match, fail, failAfter = 0 }, tally]) => ({
      rule: index,
      match: describePattern(match),
      limit: fail ? 0 : failAfter,
      ...sampleOf(tally),
    }))
    .filter(({ count, limit }) => count > limit)
    .sort((a, b) => a.rule - b.rule);

  const { baseline, notes } = found;
  const over = baseline && !baseline.updated ? baseline.more.length : 0;
  const failures = [
    ...exceeded.map(
      ({ rule, match, count, limit }) =>
        `rules[${rule}] (${match}) matched ${plural(count, "call")}, but ${limit ? `failAfter is ${limit}` : "allows none"}.`,
    ),
    ...(over ? [`${plural(over, "message")} went over the baseline ${baseline!.file}.`] : []),
    ...(counts.fault ? [counts.fault] : []),
    ...found.failures,
  ];
  const { ignored, held, muted } = counts;
  return {
    version: 1,
    groups,
    ignored,
    held,
    muted,
    ...(byFile && { files }),
    baseline,
    exceeded,
    notes,
    failures,
  };
}
