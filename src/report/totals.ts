import { LEVELS } from "../core/call/levels";
import { type CompiledRule, summaryHeadingOf, rulesFor } from "../core/pattern/rule";
import { getOrCreate } from "../support/maps";
import { excerpt } from "../support/text";
import { type Shaper, shaperOf } from "../shapes/shaper";
import { wholeTextOf } from "../shapes/unprinted";
import { Counter } from "../baseline/counter";
import { Quota } from "../baseline/quota";
import { copyOf, exampleOf, type TestFile, Tally } from "../baseline/tally";
import type { Batch } from "./batch";
import type { Settings } from "./options";

export const MAX_GROUP_MEGABYTES = 30;

/** The calls under one heading of the summary. */
export class GroupTally extends Tally {
  /** For repeats: whether one of them has been printed. */
  printed = false;
  /** Whether it says more than the output already does. A repeat that printed alone does not. */
  needed = false;
  /** What was filled into its format string, or the one word in which its messages differ. */
  readonly variants = new Counter();
  private readonly examples = new Map<string, string>();

  constructor(
    readonly level: string,
    readonly heading: string,
    readonly byRule: boolean,
  ) {
    super();
  }

  /** An example of its commonest variant. */
  get title(): string {
    const [commonest] = this.variants.ranked;
    return commonest ? this.examples.get(commonest[0])! : this.example;
  }

  addVariant(text: string, count: number, example: string): void {
    const known = this.examples.get(text);
    if (known === undefined || example < known) this.examples.set(text, example);
    this.variants.add(text, count);
  }
}

/** Says whether the next line of a batch prints. One that nobody will read is no repeat's one showing. */
export type Shows = (isRead?: boolean) => boolean;

/** The run's counts so far. It grows with the distinct messages, not with the calls. */
export class Totals {
  readonly groups = new Map<string, GroupTally>();
  readonly byRule = new Map<CompiledRule, Tally>();
  /** By file, then by test; `""` stands for no known test. */
  readonly byFile = new Map<string, Counter>();
  /** The watch's rules, by their description, and whether each has matched. */
  readonly watchRules = new Map<string, boolean>();
  /** The first error that a user's rule function threw. */
  fault: string | undefined;
  ignored = 0;
  held = 0;
  muted = 0;
  /** The calls whose groups there was no room for. */
  ungrouped = 0;
  private readonly quota = new Quota(MAX_GROUP_MEGABYTES);
  private readonly shapeOf: Shaper;
  private readonly watchedLevels = new Set<string>();

  constructor(
    private readonly settings: Settings,
    rootDir: string,
  ) {
    this.shapeOf = shaperOf(rootDir, settings.baseline?.volatile);
    this.noteLevels(settings.baseline?.levels ?? []);
  }

  /** The levels that the summary shows, in order. */
  get levels(): readonly string[] {
    const watched = LEVELS.filter((level) => this.watchedLevels.has(level));
    return (
      this.settings.levels ?? [...new Set(["error", "warn", ...watched, "info", "debug", "log"])]
    );
  }

  /** These can fail a test or the run, or were asked for. */
  noteLevels(levels: readonly string[]): void {
    for (const level of levels) this.watchedLevels.add(level);
  }

  /** Returns the function that counts a file's batch. `unmatched` gets those that no rule takes. */
  forFile(
    path: string,
    source: TestFile,
    unmatched: (batch: Batch) => void,
  ): (batch: Batch) => Shows {
    const findRule = rulesFor(this.settings.rules, path);
    const { levels } = this;
    return (batch) => {
      const { call, count } = batch;
      if (this.settings.byFile && levels.includes(call.level)) {
        getOrCreate(this.byFile, source.name, () => new Counter()).add(batch.test ?? "", count);
      }
      try {
        const rule = findRule(call);
        if (rule) return this.countMatched(batch, rule, source);
      } catch (error) {
        this.fault ??= `A rule threw in ${source.name}: ${excerpt(String(error), 300)}`;
      }
      if (!batch.retried) unmatched(batch);
      return this.countUnmatched(batch, source);
    };
  }

  private countMatched(batch: Batch, rule: CompiledRule, source: TestFile): Shows {
    this.countUnder(summaryHeadingOf(rule, batch.call), batch, source);
    if (!batch.retried)
      getOrCreate(this.byRule, rule, () => new Tally()).add(batch.call, batch.count, source);
    return () => rule.keep === true;
  }

  private countUnmatched(batch: Batch, source: TestFile): Shows {
    const { call, template, heading, withheld } = batch;
    if (heading !== undefined) this.countUnder(heading, batch, source);
    else if (!this.settings.groupRepeats) this.held += withheld;
    else {
      const group = this.addTo(
        this.shapeOf(template?.format ?? wholeTextOf(call)),
        false,
        batch,
        source,
      );
      if (!group) return () => true;
      const { variant } = template ?? {};
      const example = variant && exampleOf(call.message);
      if (example && (group.variants.has(variant) || this.quota.take(variant, example)))
        group.addVariant(variant, batch.count, example);
      group.needed ||=
        group.count > 1 || withheld > 0 || call.level === "error" || call.level === "warn";
      return (isRead = true) => !isRead || (!group.printed && (group.printed = true));
    }
    return () => true;
  }

  private countUnder(heading: string | null, batch: Batch, source: TestFile): void {
    if (heading === null) this.ignored += batch.count;
    else this.addTo(heading, true, batch, source);
  }

  /** Undefined where there is no room for one more group. */
  private addTo(
    heading: string,
    byRule: boolean,
    { call, count }: Batch,
    source: TestFile,
  ): GroupTally | undefined {
    const key = `${call.level} ${byRule} ${heading}`;
    if (!this.groups.has(key)) {
      if (!this.quota.take(key, heading, exampleOf(call.message))) {
        this.ungrouped += count;
        return undefined;
      }
      this.groups.set(copyOf(key), new GroupTally(call.level, copyOf(heading), byRule));
    }
    const group = this.groups.get(key)!;
    group.add(call, count, source);
    group.needed ||= byRule;
    return group;
  }
}
