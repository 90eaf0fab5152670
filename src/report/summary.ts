import { plural } from "../support/text";
import { describePattern, describeRule } from "../failure/pattern-text";
import { byName } from "../baseline/counter";
import type { Outcome } from "../baseline/outcome";
import type { Tally } from "../baseline/tally";
import type { Settings } from "./options";
import { GroupTally, type Totals } from "./totals";
import { familiesOf } from "./variants";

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
  readonly baseline?: Outcome;
  readonly exceeded: readonly (Sample & { rule: number; match: string; limit: number })[];
  readonly unusedRules: readonly string[];
  readonly notes: readonly string[];
  readonly failures: readonly string[];
}

function sampleOf({ count, example, sources }: Tally): Sample {
  const top = sources.ranked.slice(0, TOP_SOURCES);
  return { count, example, sources: top.map(([location, calls]) => ({ location, count: calls })) };
}

function withVariantsJoined(tallies: readonly GroupTally[]): GroupTally[] {
  const left = new Set(tallies);
  const plain = tallies.filter(({ byRule, variants }) => !byRule && !variants.size);
  const joined = familiesOf(plain).map(({ heading, members }) => {
    const [first] = members.values();
    const family = new GroupTally(first!.level, heading, false);
    family.needed = true;
    for (const [word, member] of members) {
      left.delete(member);
      family.count += member.count;
      family.addVariant(word, member.count, member.example);
      for (const [place, count] of member.sources) family.sources.add(place, count);
    }
    return family;
  });
  return [...joined, ...left];
}

function groupOf(tally: GroupTally): Group {
  const variants = tally.variants.ranked.map(([text, count]) => ({ text, count }));
  return {
    level: tally.level,
    heading: tally.heading,
    ...sampleOf(tally),
    example: tally.title,
    ...(!tally.byRule && { variants }),
  };
}

/** A rule with `fail` is there to match nothing. */
function unusedRules({ byRule, watchRules }: Totals, { rules }: Settings): string[] {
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
  totals: Totals,
  settings: Settings,
  found: Pick<Summary, "baseline" | "notes" | "failures"> & { whole: boolean },
): Summary {
  const { levels } = totals;
  const shown = [...totals.groups.values()].filter(({ level }) => levels.includes(level));
  const tallies = withVariantsJoined(shown).sort(
    (a, b) =>
      levels.indexOf(a.level) - levels.indexOf(b.level) ||
      b.count - a.count ||
      byName(a.heading, b.heading),
  );
  const files = [...totals.byFile]
    .map(([file, tests]) => ({
      file,
      count: tests.total,
      tests: tests.ranked.filter(([test]) => test).map(([test, count]) => ({ test, count })),
    }))
    .sort((a, b) => b.count - a.count || byName(a.file, b.file));
  const exceeded = [...totals.byRule]
    .map(([{ index, match, fail, failAfter = Infinity }, tally]) => ({
      rule: index,
      match: describePattern(match),
      limit: fail ? 0 : failAfter,
      ...sampleOf(tally),
    }))
    .filter(({ count, limit }) => count > limit)
    .sort((a, b) => a.rule - b.rule);

  const { ignored, held, muted, fault } = totals;
  return {
    version: 1,
    groups: tallies.filter(({ needed }) => needed).map(groupOf),
    once: tallies.filter(({ needed }) => !needed).map(groupOf),
    ignored,
    held,
    muted,
    ...(settings.byFile && { files }),
    baseline: found.baseline,
    exceeded,
    unusedRules: found.whole ? unusedRules(totals, settings) : [],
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
