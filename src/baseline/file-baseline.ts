import { type Call, isExcused } from "../core/call/call";
import { quoted, type Test } from "../core/scope/scope";
import { getOrCreate } from "../support/maps";
import { refuse } from "../support/misuse";
import { shared } from "../support/shared";
import { plural } from "../support/text";
import { platform } from "../platform/platform";
import { Allowances } from "./allowances";
import { type FirstLoggers, noiseKeyOf, Measurer } from "./measurement";
import { type Difference, Ratchet } from "./ratchet";
import { formerName, goneFiles, renameAdvice } from "./renames";
import { type BaselineSettings, IF_COUNT_VARIES, VARIABLE } from "./settings";
import { volatileAdvice } from "./similar";
import { cachedSnapshot, readSnapshot, type Snapshot } from "./snapshot";
import { widespreadAdvice } from "./widespread";
import { noteFormerText } from "../shapes/old/former-text";
import { hostProcess } from "../platform/host";
import { isAtImport, type Runner } from "../run/runner";

const WHERE = "watchConsole";
const MAX_LISTED = 10;

/** What the test files that share this process's modules have done so far. */
interface History {
  readonly firstLoggers: FirstLoggers;
  readonly borrowed: Set<string>;
  readonly finished: Set<string>;
}

const histories = shared("baselines", () => new Map<string, History>());

const newHistory = (): History => ({
  firstLoggers: new Map(),
  borrowed: new Set(),
  finished: new Set(),
});

function refuseUnfit({ mode, failOnStale }: BaselineSettings, runner: Runner): void {
  if (runner.project().unknown) {
    refuse(
      WHERE,
      `cannot tell which project of this ${runner.name} is running, so cannot find its baseline entry. Upgrade mock-console-kit, or give the baseline to the reporter instead.`,
    );
  }
  const needsReporter = runner.layout === "split" ? (mode ?? failOnStale) : mode && !platform.files;
  if (needsReporter && !runner.output.collector) {
    refuse(
      WHERE,
      `here only the reporter can ${mode ?? "find stale entries in"} the baseline. Add "mock-console-kit/reporter" to the reporters.`,
    );
  }
}

/** One test file's allowance, which its tests use up as they end. */
export class FileBaseline {
  private readonly snapshot: Snapshot;
  private readonly ratchet: Ratchet;
  private readonly name: string;
  private readonly allowances: Allowances;
  private readonly measurer: Measurer;
  private readonly history: History;
  /** What each attempt has used, to give back if it is retried. */
  private readonly used = new Map<Test, { call: Call; kind: string }[]>();
  private readonly logged = new Set<string>();
  private readonly atImport = new WeakSet<object>();
  /** Calls at import are judged when the file ends, but count before those of its tests. */
  private readonly uncounted: Call[] = [];
  private retried = false;

  /** Throws for a baseline that cannot be used. */
  constructor(
    readonly settings: BaselineSettings,
    private readonly runner: Runner,
    private readonly path: string,
  ) {
    const [sharesModules, splitsFiles] = [runner.layout === "shared", runner.layout === "split"];
    const { rootDir, readFile, name: project } = runner.project();
    this.snapshot = readFile
      ? readSnapshot(settings, rootDir, { readFile, testPath: path })
      : cachedSnapshot(settings, rootDir, hostProcess());
    refuseUnfit(settings, runner);
    if (this.snapshot.format === 1 && !platform.files)
      refuse(WHERE, "a browser cannot judge a baseline of format 1. Delete it, and update it.");

    this.ratchet = new Ratchet(settings, rootDir, this.snapshot);
    this.name = this.ratchet.nameOf(path, project);
    this.allowances = new Allowances(settings, this.snapshot);
    this.history = sharesModules
      ? getOrCreate(histories(), settings.path, newHistory)
      : newHistory();
    const firstLoggers = sharesModules ? this.history.firstLoggers : undefined;
    const source = { rootDir, name: this.name };
    this.measurer = new Measurer(this.allowances, source, { firstLoggers, splitsFiles });
  }

  /** Is told of each call while it is being made. */
  notice(call: Call): void {
    noteFormerText(call);
    const atImport = isAtImport(call, this.runner);
    this.measurer.notice(call, Number(atImport));
    if (!atImport) return;
    this.atImport.add(call.occurrence);
    this.uncounted.push(call.withoutArgs());
  }

  /** Counts a call, and returns whether it is within the allowance. */
  take(call: Call, test: Test | undefined): boolean {
    this.countImports();
    const atImport = this.atImport.has(call.occurrence);
    const counted = this.measurer.add(call, atImport ? 0 : 1);
    this.logged.add(counted.shape);
    const kind = noiseKeyOf(call.level, counted.shape);
    if (test) getOrCreate(this.used, test, () => []).push({ call: call.withoutArgs(), kind });
    if (this.settings.mode === "update") return true;
    // What the tests have added is held against them, and not against the import.
    const own = atImport ? { ...counted, count: counted.atImport } : counted;
    const verdict = this.allowances.judge(this.name, own);
    if (verdict === "borrowed") this.history.borrowed.add(kind);
    return verdict !== "over";
  }

  /** Only a test's last attempt counts. */
  giveBack(attempt: Test): void {
    this.retried = true;
    for (const { call } of this.used.get(attempt) ?? []) this.measurer.add(call, -1);
    this.used.delete(attempt);
  }

  /** Says why these calls are not allowed, and what to do if they should be. */
  explain(calls: readonly Call[]): string[] {
    const { name, snapshot, allowances } = this;
    const noise = calls.map((call) => ({ level: call.level, shape: this.measurer.shapeOf(call) }));
    const entry = allowances.entry(name);
    const former = !entry && formerName(name, noise, snapshot, goneFiles(snapshot));
    if (former) return renameAdvice(name, former);

    const { level, shape } = noise[0]!;
    const { message } = calls[0]!;
    const allowed = allowances.allowed(name, level, shape);
    const accept = `To accept it as it is, run the tests with ${VARIABLE}=update.`;
    if (allowed) {
      return [
        `The baseline allows this file ${plural(allowed, "such call")}, and it has made more.`,
        ...this.earlierUsers(noiseKeyOf(level, shape), calls[0]!.occurrence.test),
        accept,
        `${IF_COUNT_VARIES}, or add a rule as above.`,
      ];
    }
    const unseen = [...(entry?.counts.get(level)?.keys() ?? [])].filter(
      (one) => !this.logged.has(one),
    );
    return [
      "This is new since the baseline.",
      ...volatileAdvice(shape, unseen, { message }),
      accept,
    ];
  }

  /** Hands the counts to the reporter or, where there is none, stores them. Throws if they are stale. */
  finish(): void {
    const { settings, runner, history, name } = this;
    const { skipped, cutShort } = runner.completeness(this.path);
    // An earlier attempt, or an earlier run in this process, may have used up what is logged only once.
    const again = this.retried || history.finished.has(name);
    history.finished.add(name);
    const measurement = this.measurer.finish({ skipped, cutShort: cutShort || again });
    const { collector } = runner.output;
    if (collector) collector.collection.baseline = { settings, measurement };
    if (settings.mode ? collector : !settings.failOnStale || runner.layout === "split") return;

    // The rest of a shared entry may be another project's.
    this.ratchet.add(
      runner.project().sharesEntry ? { ...measurement, cutShort: true } : measurement,
    );
    const { fewer, widespread } = this.ratchet.finish({
      whole: false,
      passed: false,
      byTestProcess: history,
    });
    if (widespread?.length) platform.writeNow?.(`${widespreadAdvice(widespread).join("\n")}\n`);
    if (!settings.mode && fewer.length) throw new Error(staleText(fewer));
  }

  /** A count cannot tell which call is the new one. It is only the last that goes over. */
  private earlierUsers(kind: string, failing: Test | undefined): string[] {
    const lines = [...this.used].flatMap(([test, calls]) => {
      const count = test === failing ? 0 : calls.filter((one) => one.kind === kind).length;
      return count ? `  ${count} in ${quoted(test)}` : [];
    });
    const more = lines.length - MAX_LISTED;
    return [
      ...(lines.length ? ["The new one may also be among those of earlier tests:"] : []),
      ...lines.slice(0, MAX_LISTED),
      ...(more > 0 ? [`  … and ${plural(more, "more test")}`] : []),
    ];
  }

  private countImports(): void {
    for (const call of this.uncounted.splice(0))
      if (!isExcused(call)) this.measurer.add(call, 1, true);
  }
}

function staleText(stale: readonly Difference[]): string {
  return [
    `The baseline allows more of ${plural(stale.length, "message")} than this file logs:`,
    ...stale
      .slice(0, MAX_LISTED)
      .map(({ level, allowed, count, message }) => `  ${level} (${allowed} → ${count}) ${message}`),
    "",
    `To shrink it, run the tests with ${VARIABLE}=prune.`,
  ].join("\n");
}
