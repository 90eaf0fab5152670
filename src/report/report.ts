import { plural } from "../support/text";
import { writeChangedJson } from "../platform/files";
import { platform } from "../platform/platform";
import { shownName } from "../baseline/lines";
import { Baselines } from "./baselines";
import { type Batch, batchOf, type Counted } from "./batch";
import { type FileOutcome, MAX_FILE_MEGABYTES } from "./collection";
import type { Settings } from "./options";
import { summarise } from "./summary";
import type { Chalk } from "./text/layout";
import { summaryText } from "./text/summary-text";
import { MAX_GROUP_MEGABYTES, type Shows, Totals } from "./totals";

interface RunOutcome {
  /** Whether every test file ran, with no filter. */
  readonly whole: boolean;
  readonly passed: boolean;
  readonly notes: readonly string[];
  /** What could not be counted, and what would mend that. It fails a run that has limits. */
  readonly unseen?: { what: string; fix: string };
  readonly chalk: Chalk;
}

const DEFAULT_WIDTH = 120;

function overflowText([first, ...others]: ReadonlySet<string>, consequence: string): string[] {
  if (first === undefined) return [];
  const more = others.length ? `, as did ${plural(others.length, "more file")},` : "";
  return [
    `The test file ${shownName(first)} logged over ${MAX_FILE_MEGABYTES} MB of distinct messages${more} and the reporter ${consequence}. Log less there, or split it.`,
  ];
}

/** The part of the reporter that is the same on every runner. */
export class Report {
  private readonly totals: Totals;
  private readonly baselines: Baselines;
  private readonly watching: boolean;
  /** The test files that logged more than they could send, by whether that must fail the run. */
  private readonly overflowed = { failing: new Set<string>(), harmless: new Set<string>() };

  /** Throws for a baseline that cannot be used, except in watch mode, which must outlive that. */
  constructor(
    private readonly settings: Settings,
    private readonly rootDir: string,
    { watching = false } = {},
  ) {
    this.watching = watching;
    this.totals = new Totals(settings, rootDir);
    this.baselines = new Baselines(settings.baseline, rootDir);
    const [refusal] = this.baselines.refusals;
    if (refusal && !watching) throw new Error(refusal);
  }

  /** Counts a file's calls. Returns, for each of them, what says whether its next line prints. */
  addFile(file: FileOutcome, calls: readonly Counted[]): Shows[] {
    const { path, project, findings } = file;
    const { totals, rootDir } = this;
    totals.muted += findings?.muted ?? 0;
    totals.noteLevels(findings?.levels ?? []);
    for (const [rule, used] of Object.entries(findings?.rules ?? {})) {
      totals.watchRules.set(rule, used || totals.watchRules.get(rule) === true);
    }
    const name = platform.relativePath(path, rootDir) + (project ? ` [${project}]` : "");
    const unmatched: Batch[] = [];
    const count = totals.forFile(path, { rootDir, name }, (batch) => unmatched.push(batch));
    const shows = calls.map((counted) => {
      if (!counted.leftOut) return count(batchOf(counted));
      const isCounted = this.baselines.levelsToCount(file).includes(counted.level);
      const fails = counted.leftOut === "lines" || isCounted || this.hasLimitingRules;
      this.overflowed[fails ? "failing" : "harmless"].add(name);
      return () => true;
    });
    if (file.measured) this.baselines.add(file, unmatched);
    return shows;
  }

  /** Prints the summary, and writes the files. Returns why the run must fail. */
  finish(run: RunOutcome): readonly string[] {
    const { outputFile } = this.settings;
    const { passed, unseen, chalk } = run;
    const { baselines, totals, overflowed } = this;
    const blindness =
      unseen && `Cannot see ${unseen.what}, so cannot check or update any count. ${unseen.fix}`;
    const hasLimits = !baselines.isEmpty || this.hasLimitingRules;
    const refusals = [
      ...baselines.refusals,
      ...(hasLimits && blindness ? [blindness] : []),
      ...overflowText(overflowed.failing, "could not print or check the rest"),
    ];
    const notes = [
      ...(blindness && !hasLimits && !run.notes.length ? [blindness] : run.notes),
      ...overflowText(overflowed.harmless, "has left the rest out of this summary"),
      ...(totals.ungrouped
        ? [
            `Past ${MAX_GROUP_MEGABYTES} MB of kinds of message, the groups leave out ${plural(totals.ungrouped, "call")}.`,
          ]
        : []),
    ];
    const { outcomes, failures } = refusals.length
      ? { outcomes: [], failures: refusals }
      : baselines.finish(run.whole);
    const sawAll = !blindness && !overflowed.failing.size && !overflowed.harmless.size;
    const found = { baseline: outcomes[0], failures, notes, whole: run.whole && passed && sawAll };

    let summary = summarise(totals, this.settings, found);
    try {
      // An example may hold an id or a time, and a new one would start another run.
      const ignored = this.watching ? ["example", "variants"] : [];
      if (outputFile) writeChangedJson(outputFile, summary, ignored);
    } catch (error) {
      const failure = `Cannot write the outputFile ${outputFile}: ${(error as Error).message}. Choose a path that can be written.`;
      summary = { ...summary, failures: [...summary.failures, failure] };
    }
    const width = process.stderr.columns || Number(process.env.COLUMNS) || DEFAULT_WIDTH;
    process.stderr.write(summaryText(summary, outcomes, { chalk, width }));
    return summary.failures;
  }

  private get hasLimitingRules(): boolean {
    return this.settings.rules.some(({ fail, failAfter }) => fail || failAfter !== undefined);
  }
}
