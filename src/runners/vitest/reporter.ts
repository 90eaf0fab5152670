import { dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { isErrorLevel } from "../../core/call/levels";
import { plural } from "../../support/text";
import { withSlashes } from "../../platform/paths";
import { baselineMode } from "../../baseline/settings";
import { parseOptions, type ReporterOptions, type Settings, WHERE } from "../../report/options";
import { Report } from "../../report/report";
import { terminalColours } from "../../report/text/colours";
import { type Collection, expand, requestFor } from "../../report/collection";
import { standInsFor } from "./stand-ins";
import { CHANNEL, type VitestRequest } from "./channel";

// The parts of Vitest's reporter API that we use. Its own types would tie users to one version.
// The optional members are not public, and each has a way round or a loud failure.

interface Inlining {
  inlineFiles?: string[];
}

interface TestProject {
  name: string;
  config: { setupFiles: string[]; silent?: unknown; server?: { deps?: Inlining } };
  vite: { config: { server: { fs: { allow: string[] } } } };
  _resolver?: { options?: Inlining };
  serializedConfig?: { isAgent?: boolean };
  provide(key: string, value: unknown): void;
}

interface Specification {
  moduleId: string;
  project: TestProject;
  testLines?: unknown[];
}

interface TestCase {
  name: string;
  parent: TestCase | TestModule;
  options: { mode: string };
  result(): { state: string };
}

interface TestModule extends Specification {
  id: string;
  children: { allTests(): Iterable<TestCase>; allSuites(): Iterable<{ state(): string }> };
  state(): string;
  meta(): Record<string, unknown>;
}

interface VitestApi {
  config: Record<string, unknown> & { root: string; project?: unknown[]; tagsFilter?: unknown[] };
  projects: TestProject[];
  globTestSpecifications(): Promise<Specification[]>;
  state?: { catchError?(error: unknown, type: string): void };
  reporters?: { silent?: unknown }[];
  _testRun?: { log?(log: object): unknown };
}

const FILTERS = ["shard", "testNamePattern", "changed", "related"];

function addSetupFile({ config, vite, _resolver }: TestProject, path: string): void {
  if (config.setupFiles.includes(path)) return;
  config.setupFiles = [path, ...config.setupFiles];
  // For a DOM environment, Vite reads only from the workspace, and we may be installed above it.
  vite.config.server.fs.allow.push(dirname(path));
  // Vitest has already listed the files that it runs itself. Node would run ours once in a worker.
  for (const list of [_resolver?.options, config.server?.deps])
    list?.inlineFiles?.push(path, pathToFileURL(path).href);
}

/** Names are joined as on Jest, so that a baseline serves on both. */
function fullName({ name, parent }: TestCase): string {
  return "moduleId" in parent ? name : `${fullName(parent)} ${name}`;
}

const hasRun = (test: TestCase): boolean => ["passed", "failed"].includes(test.result().state);

const keyOf = ({ project, moduleId }: Specification): string => `${project.name}\0${moduleId}`;

/** The reporter on Vitest. */
export class VitestReporter {
  private readonly setupFile: string;
  private vitest!: VitestApi;
  private settings!: Settings;
  private report: Report | undefined;
  private readonly seen = new Set<TestModule>();
  private unseenFiles = 0;
  private whole = false;
  private runs = 0;

  /** `entry` is the URL or the path of the reporter's entry, which lies beside the setup entry. */
  constructor(
    private readonly options: ReporterOptions,
    entry: string,
  ) {
    const folder = dirname(entry.startsWith("file:") ? fileURLToPath(entry) : entry);
    this.setupFile = withSlashes(join(folder, "vitest.mjs"));
  }

  async onInit(vitest: VitestApi): Promise<void> {
    const { root } = vitest.config;
    const settings = (this.settings = parseOptions(this.options, root));
    this.vitest = vitest;
    this.report = this.newReport();
    const { reporters = [] } = vitest;
    // Past this, the other reporters have been set up too.
    const standIns = await (settings.standalone ? standInsFor(vitest) : []);
    reporters.push(...standIns);
    // A silent reporter, as "agent" is, decides what prints when a test ends, before we have its lines.
    const isSilent = [vitest.config, ...reporters].some(({ silent }) => silent);
    const mayHide = !isSilent && (settings.groupRepeats || settings.rules.length > 0);
    for (const project of vitest.projects) {
      const divert = mayHide && !project.config.silent;
      const request: VitestRequest = {
        ...requestFor(settings, divert),
        rootDir: root,
        mode: baselineMode(),
      };
      project.provide(CHANNEL, request);
      addSetupFile(project, this.setupFile);
    }
  }

  async onTestRunStart(specifications: readonly Specification[]): Promise<void> {
    this.report ??= this.newReport();
    this.seen.clear();
    this.unseenFiles = 0;
    // Watch mode runs again only what a change has touched, or a key has chosen.
    this.whole = this.runs++ === 0 && (await this.isWhole(specifications));
  }

  onTestModuleEnd(module: TestModule): void {
    const { moduleId: path, project, children } = module;
    // A type test is never run.
    if (this.seen.has(module) || module.meta().typecheck) return;
    this.seen.add(module);
    const collection = module.meta()[CHANNEL] as Collection | undefined;
    // Vitest would keep each file's calls until the run ends, and only a blob report needs them.
    if (this.vitest.reporters?.every((one) => !one.constructor.name.includes("Blob")))
      Reflect.deleteProperty(module.meta(), CHANNEL);
    const tests = [...children.allTests()];
    // A file that crashed or was cancelled has measured nothing, and the run is red without it.
    const ended = tests.length > 0 && !["pending", "queued"].includes(module.state());
    if (ended && !collection && tests.some(hasRun)) this.unseenFiles++;
    const outcome = {
      path,
      project: project.name,
      skipped: tests.filter((test) => test.options.mode !== "todo" && !hasRun(test)).map(fullName),
      cutShort:
        [module, ...children.allSuites()].some((suite) => suite.state() === "failed") ||
        tests.some((test) => test.result().state === "failed"),
      measured: ended && Boolean(collection),
      findings: collection,
    };
    const shows = this.report!.addFile(outcome, collection?.counted ?? []);
    for (const line of collection ? expand(collection, ({ call }) => shows[call]!()) : []) {
      const type = isErrorLevel(line.type) ? "stderr" : "stdout";
      const content = `${line.message}\n`;
      const { _testRun: run } = this.vitest;
      if (run?.log)
        void run.log({ type, content, taskId: line.task ?? module.id, time: 0, size: 1 });
      else process[type].write(content);
    }
  }

  onTestRunEnd(modules: readonly TestModule[], errors: readonly unknown[], reason: string): void {
    // Vitest 3.2 tells of a file that failed to load only now.
    for (const module of modules) this.onTestModuleEnd(module);
    const report = this.report!;
    this.report = undefined;
    const failures = report.finish({
      whole: this.whole && reason !== "interrupted",
      passed: reason === "passed" && !errors.length,
      notes: [],
      unseen: this.unseenFiles
        ? {
            what: `the console of ${plural(this.unseenFiles, "file")}`,
            fix: `If this is a merge of shards, list ${WHERE} in each shard's reporters too. If not, upgrade mock-console-kit.`,
          }
        : undefined,
      chalk: terminalColours(),
    });
    if (!failures.length) return;
    process.exitCode = 1;
    // The watcher's last line would say PASS.
    if (this.vitest.config.watch)
      this.vitest.state?.catchError?.(new Error(failures.join("\n")), WHERE);
  }

  private newReport(): Report {
    const { root, watch } = this.vitest.config;
    return new Report(this.settings, root, { watching: Boolean(watch) });
  }

  private async isWhole(chosen: readonly Specification[]): Promise<boolean> {
    const { config } = this.vitest;
    const filtered =
      FILTERS.some((key) => config[key]) || config.project?.length || config.tagsFilter?.length;
    if (filtered || chosen.some(({ testLines }) => testLines?.length)) return false;
    const keys = new Set(chosen.map(keyOf));
    return (await this.vitest.globTestSpecifications()).every((one) => keys.has(keyOf(one)));
  }
}
