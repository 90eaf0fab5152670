import { plural } from "../support/text";
import { describePattern, describeRule } from "../failure/pattern-text";
import type { BaselineReport } from "../baseline/ratchet";
import type { Settings } from "./options";
import type { Row, RunCounts } from "./run-counts";
import { byName, type Tally } from "../baseline/tally";
import { withVariantsJoined } from "./variants";

const TOP_SOURCES = 3;

export interface Sample {
  readonly count: number;
  readonly example: string;
  readonly sources: readonly { location: string; count: number }[];
}

export interface Group extends Sample {
  readonly level: string;
  readonly heading: string;
  /** Only for a kind of message, and not for a rule's heading. */
  readonly variants?: readonly { text: string; count: number }[];
}

/** The result of a run, as `outputFile` holds it. docs/reporter.md documents each field. */
export interface Summary {
  readonly version: 1;
  readonly groups: readonly Group[];
  readonly once: readonly Group[];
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
  readonly unusedRules: readonly string[];
  readonly notes: readonly string[];
  readonly failures: readonly string[];
}

function sampleOf({ count, example, sources }: Tally): Sample {
  const top = sources.ranked.slice(0, TOP_SOURCES);
  return { count, example, sources: top.map(([location, calls]) => ({ location, count: calls })) };
}

function groupOf(row: Row): Group {
  const variants = row.variants.ranked.map(([text, count]) => ({ text, count }));
  return {
    level: row.level,
    heading: row.heading,
    ...sampleOf(row),
    example: row.title,
    ...(!row.byRule && { variants }),
  };
}

/** A rule with `fail` is there to match nothing. */
function unusedRules({ byRule, watchRules }: RunCounts, { rules }: Settings): string[] {
  return [
    ...rules.filter((rule) => !rule.fail && !byRule.has(rule)).map(describeRule),
    ...[...watchRules]
      .filter(([, used]) => !used)
      .map(([rule]) => `the watch's ${rule}`)
      .sort(byName),
  ];
}

/** `whole` says that every test ran, so that a rule which matched nothing is of no use. */
export function summarise(
  counts: RunCounts,
  settings: Settings,
  found: Pick<Summary, "baseline" | "notes" | "failures"> & { whole: boolean },
): Summary {
  const { levels } = counts;
  const shown = [...counts.rows.values()].filter(({ level }) => levels.includes(level));
  const rows = withVariantsJoined(shown).sort(
    (a, b) =>
      levels.indexOf(a.level) - levels.indexOf(b.level) ||
      b.count - a.count ||
      byName(a.heading, b.heading),
  );
  const files = [...counts.byFile]
    .map(([file, tests]) => ({
      file,
      count: tests.total,
      tests: tests.ranked.filter(([test]) => test).map(([test, count]) => ({ test, count })),
    }))
    .sort((a, b) => b.count - a.count || byName(a.file, b.file));
  const exceeded = [...counts.byRule]
    .map(([{ index, match, fail, failAfter = Infinity }, tally]) => ({
      rule: index,
      match: describePattern(match),
      limit: fail ? 0 : failAfter,
      ...sampleOf(tally),
    }))
    .filter(({ count, limit }) => count > limit)
    .sort((a, b) => a.rule - b.rule);

  const { ignored, held, muted, fault } = counts;
  return {
    version: 1,
    groups: rows.filter(({ needed }) => needed).map(groupOf),
    once: rows.filter(({ needed }) => !needed).map(groupOf),
    ignored,
    held,
    muted,
    ...(settings.byFile && { files }),
    baseline: found.baseline,
    exceeded,
    unusedRules: found.whole ? unusedRules(counts, settings) : [],
    notes: found.notes,
    failures: [
      ...exceeded.map(
        ({ rule, match, count, limit }) =>
          `rules[${rule}] (${match}) matched ${plural(count, "call")}, but ${limit ? `failAfter is ${limit}` : "allows none"}.`,
      ),
      ...(fault ? [fault] : []),
      ...found.failures,
    ],
  };
}
