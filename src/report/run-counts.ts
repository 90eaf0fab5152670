import { getOrCreate } from "../core/support/maps";
import { type CompiledRule, headingOf, rulesFor } from "../core/pattern/rule";
import { excerpt } from "../core/support/text";
import type { Measurement } from "./baseline/allowances";
import type { Batch } from "./batch";
import { normalise } from "./shapes/format-1";
import type { Settings } from "./options";
import { Counter, Tally } from "./tally";

class Row extends Tally {
  /** For a row of repeats: whether one of them has been printed. */
  printed = false;
  /** Whether it says more than the output already does. A repeat that printed alone does not. */
  needed = false;

  constructor(
    readonly level: string,
    readonly heading: string,
  ) {
    super();
  }
}

/** The run's counts so far. It grows with the distinct messages, not with the calls. */
export class RunCounts {
  readonly rows = new Map<string, Row>();
  readonly byRule = new Map<CompiledRule, Tally>();
  /** By file, then by test; `""` stands for no known test. */
  readonly byFile = new Map<string, Counter>();
  /** The first error that a user's rule function threw. */
  fault: string | undefined;
  ignored = 0;
  held = 0;
  muted = 0;

  constructor(
    private readonly settings: Settings,
    private readonly rootDir: string,
  ) {}

  /** Returns the function that counts a file's batch. Its result says if the next line prints. */
  forFile(path: string, measured: Measurement): (batch: Batch) => () => boolean {
    const findRule = rulesFor(this.settings.rules, path);
    return (batch) => {
      const { call, count } = batch;
      if (this.settings.byFile && this.settings.levels.includes(call.level)) {
        getOrCreate(this.byFile, measured.name, () => new Counter()).add(batch.test ?? "", count);
      }
      try {
        const rule = findRule(call);
        if (rule) return this.countMatched(batch, rule);
      } catch (error) {
        this.fault ??= `A rule threw in ${measured.name}: ${excerpt(String(error), 300)}`;
      }
      return this.countUnmatched(batch, measured);
    };
  }

  private countMatched(batch: Batch, rule: CompiledRule): () => boolean {
    this.countUnder(headingOf(rule, batch.call), batch);
    if (rule.fail || rule.failAfter !== undefined) {
      getOrCreate(this.byRule, rule, () => new Tally()).add(batch.call, batch.count, this.rootDir);
    }
    return () => rule.keep === true;
  }

  private countUnmatched(batch: Batch, measured: Measurement): () => boolean {
    const { call, count, heading, withheld } = batch;
    const { baseline, groupRepeats } = this.settings;
    const inBaseline = baseline?.levels.includes(call.level);
    const shape = inBaseline || groupRepeats ? normalise(call.message, this.rootDir) : "";
    if (inBaseline) {
      const byShape = getOrCreate(measured.calls, call.level, () => new Map());
      getOrCreate(byShape, shape, () => new Tally()).add(call, count, this.rootDir);
    }

    if (heading !== undefined) this.countUnder(heading, batch);
    else if (!groupRepeats) this.held += withheld;
    else {
      const row = this.rowFor(shape, batch);
      row.needed ||= row.count > 1 || withheld > 0;
      return () => !row.printed && (row.printed = true);
    }
    return () => true;
  }

  private countUnder(heading: string | null, batch: Batch): void {
    if (heading === null) this.ignored += batch.count;
    else this.rowFor(heading, batch).needed = true;
  }

  private rowFor(heading: string, { call, count }: Batch): Row {
    const row = getOrCreate(
      this.rows,
      `${call.level} ${heading}`,
      () => new Row(call.level, heading),
    );
    row.add(call, count, this.rootDir);
    return row;
  }
}
