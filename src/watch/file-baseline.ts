import type { Call } from "../core/call/call";
import type { Test } from "../core/scope/scope";
import { getOrCreate } from "../core/support/maps";
import { refuse } from "../core/support/misuse";
import { plural } from "../core/support/text";
import { platform } from "../platform/platform";
import { allowedFor, differences } from "../report/baseline/allowances";
import { type Entry, readEntry } from "../report/baseline/entry-cache";
import { readBaseline } from "../report/baseline/file";
import { type Measurement, Measurer, nameOf } from "../report/baseline/measurement";
import { Ratchet, reshaperOf } from "../report/baseline/ratchet";
import { formerName, goneFiles, renameAdvice } from "../report/baseline/renames";
import { type BaselineSettings, refuseMissing, VARIABLE } from "../report/baseline/settings";
import { volatileAdvice } from "../report/baseline/similar";
import { LATEST, type Shaper } from "../report/shapes/shaper";
import type { Source } from "../report/tally";
import { hostProcess } from "../runners/host";
import type { Runner } from "../runners/runner";

const MAX_STALE = 10;

function entryOf({ path, mode }: BaselineSettings, name: string, { readFile }: Runner): Entry {
  const whole = readFile && readBaseline(path, readFile);
  const entry = readFile
    ? whole && { format: whole.version, allowance: whole.files.get(name) }
    : readEntry(path, name, hostProcess());
  return (
    entry ??
    (mode === "update"
      ? { format: LATEST, allowance: undefined }
      : refuseMissing(path, readFile && `, and "mock-console-kit/reporter" in the reporters`))
  );
}

/** One test file's allowance, which its tests use up as they end. */
export class FileBaseline {
  private readonly source: Source;
  private readonly entry: Entry;
  private readonly measurer: Measurer;
  private readonly reshape: Shaper | undefined;
  /** What each attempt has used, to give back if it is retried. */
  private readonly used = new WeakMap<Test, Call[]>();
  private readonly logged = new Set<string>();
  private retried = false;

  /** Throws for a baseline that cannot be used. */
  constructor(
    readonly settings: BaselineSettings,
    private readonly runner: Runner,
    private readonly path: string,
  ) {
    const { rootDir, name: project } = runner.project();
    this.source = { rootDir, name: nameOf(rootDir, path, project) };
    this.entry = entryOf(settings, this.source.name, runner);
    const needsReporter = !platform.files || runner.splitsFiles;
    if (
      needsReporter &&
      !runner.output.collector &&
      (settings.mode ?? (runner.splitsFiles && settings.failOnStale))
    ) {
      refuse(
        "watchConsole",
        `here only the reporter can ${settings.mode ?? "find stale entries in"} the baseline. Add "mock-console-kit/reporter" to the reporters.`,
      );
    }
    if (this.entry.format === 1 && !platform.files) {
      refuse(
        "watchConsole",
        "a browser cannot judge a baseline of format 1. Delete it, and update it.",
      );
    }
    this.measurer = new Measurer(settings, this.entry.format, this.source);
    this.reshape = reshaperOf(settings, this.entry.format, rootDir);
  }

  /** Counts a call, and returns whether it is within the allowance. */
  take(call: Call, test: Test | undefined): boolean {
    const count = this.measurer.add(call, 1);
    const shape = this.measurer.shapeOf(call.message);
    this.logged.add(shape);
    if (test) getOrCreate(this.used, test, () => []).push(call.withoutArgs());
    return this.settings.mode === "update" || count <= this.allowed(call.level, shape);
  }

  /** Only a test's last attempt counts. */
  giveBack(attempt: Test): void {
    this.retried = true;
    for (const call of this.used.get(attempt) ?? []) this.measurer.add(call, -1);
  }

  /** Says why these calls are not allowed, and what to do if they should be. */
  explain(calls: readonly Call[]): string[] {
    const noise = calls.map(({ level, message }) => ({
      level,
      shape: this.measurer.shapeOf(message),
    }));
    const { rootDir, name } = this.source;
    const whole =
      !this.entry.allowance && platform.files ? readBaseline(this.settings.path) : undefined;
    const former = whole && formerName(name, noise, whole, goneFiles(whole, rootDir));
    if (former) return renameAdvice(name, former);

    const { level, shape } = noise[0]!;
    const allowed = this.allowed(level, shape);
    const unseen = [...(this.entry.allowance?.counts.get(level)?.keys() ?? [])].filter(
      (one) => !this.logged.has(one),
    );
    return [
      allowed
        ? `The baseline allows this file ${plural(allowed, "such call")}, and it has made more.`
        : "This is new since the baseline.",
      ...(allowed ? [] : volatileAdvice(shape, unseen)),
      `To accept it as it is, run the tests with ${VARIABLE}=update.`,
    ];
  }

  /** Hands the counts to the reporter or, where there is none, stores them. Throws if they are stale. */
  finish(): void {
    const { settings, runner } = this;
    const { skipped, cutShort } = runner.lifecycle.coverage?.(this.path) ?? {
      skipped: [],
      cutShort: true,
    };
    // An earlier attempt may have used up a message that is printed only once.
    const measurement = this.measurer.finish({ skipped, cutShort: cutShort || this.retried });
    const { collector } = runner.output;
    if (collector) collector.collection.baseline = { settings, measurement };
    else if (settings.mode) this.store(measurement);
    if (settings.failOnStale && !settings.mode && !runner.splitsFiles)
      this.refuseStale(measurement);
  }

  private allowed(level: string, shape: string): number {
    const stored = this.entry.allowance?.counts.get(level);
    if (!this.reshape) return stored?.get(shape) ?? 0;
    return allowedFor(stored, (one) => one === shape, this.reshape).get(shape) ?? 0;
  }

  private store(measurement: Measurement): void {
    const ratchet = new Ratchet(this.settings, this.source.rootDir);
    ratchet.add(measurement);
    // One file cannot know whether the run is whole, but no run can count a file that has gone.
    ratchet.finish({ whole: false, passed: false }, true);
  }

  private refuseStale(measurement: Measurement): void {
    const stale = differences([measurement], this.entry.allowance, this.reshape).filter(
      ({ count, allowed }) => count < allowed,
    );
    if (!stale.length) return;
    const rows = stale
      .slice(0, MAX_STALE)
      .map(({ level, allowed, count, message }) => `  ${level} (${allowed} → ${count}) ${message}`);
    const heading = `The baseline allows more of ${plural(stale.length, "message")} than this file logs:`;
    throw new Error(
      [heading, ...rows, "", `To shrink it, run the tests with ${VARIABLE}=prune.`].join("\n"),
    );
  }
}
