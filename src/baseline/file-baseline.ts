import { type Call, isExcused } from "../core/call/call";
import { quoted, type Test } from "../core/scope/scope";
import { getOrCreate } from "../support/maps";
import { refuse } from "../support/misuse";
import { shared } from "../support/shared";
import { excerpt, plural } from "../support/text";
import { platform } from "../platform/platform";
import { isAtImport, type Runner } from "../run/runner";
import { noteUnprinted } from "../shapes/unprinted";
import type { Allowances } from "./allowances";
import { explain } from "./explanation";
import { isOld, keyOf } from "./lines";
import { type FirstLoggers, type Measurement, Measurer, type Meter } from "./measurement";
import { Memory } from "./memory";
import { oldShapes } from "./old-shapes";
import { openBaseline, openBaselineOnce } from "./open";
import type { Difference } from "./outcome";
import { changeLines, oldLinesLeft, oldLinesNotice } from "./outcome-text";
import { type BaselineSettings, VARIABLE } from "./settings";
import { settle } from "./settle";
import { type Counts, type LineUse, Usage } from "./usage";

const WHERE = "watchConsole";
const MAX_STALE = 10;
/** Each test file says its own part, so each must be brief. */
const MAX_CHANGES = 5;
const MAX_EXPLAINED = 200;

/** What the test files that share this process's modules have done so far. */
class History {
  readonly firstLoggers: FirstLoggers = new Map();
  readonly borrowed = new Set<string>();
  readonly finished = new Set<string>();
  readonly memory = new Memory();
}

/** What one test of a split file has used. */
interface Part {
  readonly baseline: string;
  readonly test: string;
  readonly noise: readonly Counts[];
}

const histories = shared("baselines", () => new Map<string, History>());

/** The test files that have said that they use old lines. Playwright finishes one for each test. */
const noticed = new Set<string>();

function refuseUnfit({ mode, failOnStale }: BaselineSettings, runner: Runner): void {
  if (runner.project().unknown) {
    refuse(
      WHERE,
      `cannot tell which project of this ${runner.name} is running, so cannot find its baseline entry. Upgrade mock-console-kit, or give the baseline to the reporter instead.`,
    );
  }
  const needsReporter =
    (mode && (runner.layout === "split" || !platform.files)) ||
    (runner.layout === "split" && failOnStale) ||
    (runner.isFallback && (mode ? mode === "prune" : failOnStale));
  if (needsReporter && !runner.output.collector) {
    refuse(
      WHERE,
      `here only the reporter can ${mode ?? "find stale entries in"} the baseline. Add "mock-console-kit/reporter" to the reporters.`,
    );
  }
}

/** One test file's allowance, which its tests use up as they end. */
export class FileBaseline {
  private readonly name: string;
  private readonly allowances: Allowances;
  private readonly history: History;
  private readonly measurer: Measurer;
  private readonly usage: Usage;
  /** What each attempt has used, to give back if it is retried. */
  private readonly used = new Map<Test, Map<LineUse, Map<Meter, number>>>();
  private readonly atImport = new WeakSet<object>();
  /** Calls at import are judged when the file ends, but count before those of its tests. */
  private readonly uncounted: Call[] = [];
  private readonly otherParts: Part[] = [];
  private retried = false;

  /** Throws for a baseline that cannot be used. */
  constructor(
    readonly settings: BaselineSettings,
    private readonly runner: Runner,
    private readonly path: string,
  ) {
    const { rootDir, readFile, name: project } = runner.project();
    this.allowances = readFile
      ? openBaseline(settings, { served: { readFile, testPath: path } })
      : openBaselineOnce(settings);
    refuseUnfit(settings, runner);

    const { place } = this.allowances;
    const name = (this.name = place.nameOf(path, project));
    const [sharesModules, split] = [runner.layout === "shared", runner.layout === "split"];
    this.history = sharesModules
      ? getOrCreate(histories(), place.path, () => new History())
      : new History();
    const { memory } = this.history;
    const firstLoggers = sharesModules ? this.history.firstLoggers : undefined;
    const file = { rootDir, name, split, memory, firstLoggers };
    this.measurer = new Measurer(settings, this.allowances, file);
    const isFirst = sharesModules ? this.measurer.isFirst : undefined;
    this.usage = new Usage(this.allowances, { name, counts: settings.counts, split, isFirst });
  }

  /** Is told of each call while it is being made. */
  notice(call: Call): void {
    noteUnprinted(call);
    if (this.allowances.oldFormats.length) oldShapes().noteFormerText(call);
    const atImport = isAtImport(call, this.runner);
    this.measurer.notice(call, Number(atImport));
    if (!atImport || isExcused(call)) return;
    this.atImport.add(call.occurrence);
    this.uncounted.push(call.withoutArgs());
  }

  /** Counts a call, and returns whether it is within the allowance. */
  take(call: Call, test: Test | undefined): boolean {
    this.countOtherParts();
    for (const early of this.uncounted.splice(0)) if (!isExcused(early)) this.count(early, true);
    const atImport = this.atImport.has(call.occurrence);
    const line = atImport
      ? this.usage.lineFor(this.measurer.add(call, 0).shaped)
      : this.count(call, false, test);
    const { mode } = this.settings;
    if (mode === "update") return true;
    // What the tests have added is held against them, and not against the import.
    const verdict = this.usage.judge(line, atImport ? line.atImport : line.count);
    // A prune gives a file that borrows an old line a new one of its own.
    if (verdict === "borrowed" && !(mode && isOld(line.kind)))
      this.history.borrowed.add(keyOf(line.kind));
    return verdict !== "over";
  }

  /** Only a test's last attempt counts. */
  giveBack(attempt: Test): void {
    this.retried = true;
    for (const [line, meters] of this.used.get(attempt) ?? []) {
      for (const [meter, count] of meters) {
        meter.count -= count;
        this.usage.add(line, meter.shaped.shape, -count);
      }
    }
    this.used.delete(attempt);
  }

  /** Says why these calls are not allowed, and what to do if they should be. */
  explain(calls: readonly Call[]): string[] {
    const { name, allowances, usage } = this;
    const excess = calls.slice(0, MAX_EXPLAINED).map((call) => {
      const shaped = this.measurer.shape(call);
      return { call, shape: shaped.shape, line: usage.lineFor(shaped) };
    });
    const usersOf = (line: LineUse): [string, number][] => [
      ...this.otherParts.flatMap(({ test, noise }): [string, number][] => {
        const own = noise.filter((one) => usage.lineFor(one) === line);
        return own.length ? [[test, own.reduce((sum, { count }) => sum + count, 0)]] : [];
      }),
      ...[...this.used].flatMap(([test, lines]): [string, number][] => {
        const counts = test === calls[0]!.occurrence.test ? undefined : lines.get(line)?.values();
        return counts ? [[quoted(test), [...counts].reduce((sum, count) => sum + count)]] : [];
      }),
    ];
    return explain(excess, { name, allowances, usage, usersOf });
  }

  /** Hands the counts to the reporter or, where there is none, stores them. Throws if they are stale. */
  finish(): void {
    const { settings, runner, history, name, allowances } = this;
    const { skipped, cutShort } = runner.completeness(this.path);
    // An earlier attempt, or an earlier run in this process, may have used up what is logged only once.
    const again = this.retried || history.finished.has(name);
    history.finished.add(name);
    const measurement = this.measurer.finish({ skipped, cutShort: cutShort || again });
    if (runner.parts) runner.parts.own = this.partOf(measurement);
    const { collector } = runner.output;
    if (collector) {
      const found = { ...settings, file: allowances.place.path };
      collector.collection.baseline = { settings: found, measurement };
    } else if (!settings.mode) this.noticeOldLines(measurement);
    if (settings.mode ? collector : !settings.failOnStale || runner.layout === "split") return;

    // The rest of a shared entry may be another project's.
    const own = runner.project().sharesEntry ? { ...measurement, cutShort: true } : measurement;
    const run = { measurements: [own], whole: false, borrowed: history.borrowed };
    const outcome = settle(settings, allowances, run);
    const { updated, more, fewer, converted, widespread, usedOldLines } = outcome;
    if (!settings.mode) {
      if (fewer.length) throw new Error(staleText(fewer));
    } else if (
      usedOldLines ||
      [updated ? more : [], fewer, converted, widespread].some((all) => all?.length)
    )
      this.say([
        ...changeLines(outcome, MAX_CHANGES),
        ...(usedOldLines ? oldLinesLeft(outcome) : []),
      ]);
  }

  private count(call: Call, atImport: boolean, test?: Test): LineUse {
    const meter = this.measurer.add(call, 1, atImport);
    const line = this.usage.lineFor(meter.shaped);
    this.usage.add(line, meter.shaped.shape, 1, atImport);
    if (test) {
      const lines = getOrCreate(this.used, test, () => new Map<LineUse, Map<Meter, number>>());
      const meters = getOrCreate(lines, line, () => new Map<Meter, number>());
      meters.set(meter, (meters.get(meter) ?? 0) + 1);
    }
    return line;
  }

  private countOtherParts(): void {
    for (const part of (this.runner.parts?.others.splice(0) ?? []) as Part[]) {
      if (part.baseline !== this.allowances.place.path) continue;
      this.otherParts.push(part);
      this.usage.addAll(part.noise);
    }
  }

  private partOf({ noise }: Measurement): Part {
    const [test] = this.used.keys();
    return {
      baseline: this.allowances.place.path,
      test: test ? quoted(test) : "a beforeAll",
      noise: noise.map(({ level, shape, old, count, atImport }) => ({
        level,
        shape,
        old,
        count,
        atImport,
      })),
    };
  }

  private noticeOldLines({ noise }: Measurement): void {
    const { path } = this.allowances.place;
    const key = `${path} ${this.name}`;
    if (noticed.has(key) || !noise.some(({ old }) => old)) return;
    noticed.add(key);
    this.say([oldLinesNotice(platform.relativePath(path, this.settings.rootDir))]);
  }

  private say(lines: readonly string[]): void {
    const text = lines.join("\n");
    if (platform.writeNow) platform.writeNow(`${text}\n`);
    else this.runner.output.print(text, []);
  }
}

function staleText(stale: readonly Difference[]): string {
  return [
    `The baseline allows more of ${plural(stale.length, "message")} than this file logs:`,
    ...stale
      .slice(0, MAX_STALE)
      .map(
        ({ level, allowed, count, message }) =>
          `  ${level} (${allowed} → ${count}) ${excerpt(message, 600, 1)}`,
      ),
    "",
    `To shrink it, run the tests with ${VARIABLE}=prune.`,
  ].join("\n");
}
