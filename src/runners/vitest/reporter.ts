import { dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { isErrorLevel } from "../../core/call/levels";
import { plural } from "../../core/support/text";
import { baselineMode } from "../../report/baseline/settings";
import { parseOptions, type ReporterOptions, type Settings, WHERE } from "../../report/options";
import { Report } from "../../report/report";
import { terminalColours } from "../../report/text/colours";
import { type Collection, expand, requestFor } from "../collection";
import { CHANNEL, type VitestRequest } from "./channel";
import { coverageOf, descendants, type Task } from "./task";

// The parts of Vitest's reporter API that we use. Its own types would tie users to one version.

interface Inlining {
  inlineFiles?: string[];
}

interface TestProject {
  name: string;
  config: { setupFiles: string[]; silent?: unknown; server?: { deps?: Inlining } };
  vite: { config: { server: { fs: { allow: string[] } } } };
  _resolver?: { options?: Inlining };
  provide(key: string, value: unknown): void;
}

interface TestModule {
  moduleId: string;
  project: TestProject;
  task: Task;
}

interface VitestApi {
  config: Record<string, unknown> & { root: string; project?: unknown[]; tagsFilter?: unknown[] };
  projects: TestProject[];
  reporters: object[];
  filenamePattern?: unknown;
  _testRun: { log(log: object): unknown };
}

interface Standard {
  DefaultReporter?: new () => { onInit(vitest: VitestApi): void };
}

const FILTERS = ["shard", "testNamePattern", "changed", "related"];

async function loadDefaultReporter(): Promise<Standard["DefaultReporter"]> {
  const from = async (part: string): Promise<Standard> =>
    (await import(/* @vite-ignore */ `vitest/${part}`)) as Standard;
  return (await from("node")).DefaultReporter ?? (await from("reporters")).DefaultReporter;
}

function addSetupFile({ config, vite, _resolver }: TestProject, path: string): void {
  if (config.setupFiles.includes(path)) return;
  config.setupFiles = [path, ...config.setupFiles];
  // For a DOM environment, Vite reads only from the workspace, and we may be installed above it.
  vite.config.server.fs.allow.push(dirname(path));
  // Vitest has already listed the files that it runs itself. Node would run ours once in a worker.
  for (const list of [_resolver?.options, config.server?.deps])
    list?.inlineFiles?.push(path, pathToFileURL(path).href);
}

/** The reporter on Vitest. */
export class VitestReporter {
  private readonly setupFile: string;
  private vitest!: VitestApi;
  private settings!: Settings;
  private report: Report | undefined;
  private readonly seen = new Set<TestModule>();
  private unseenFiles = 0;
  private partial = false;
  private runs = 0;

  /** `entry` is the URL or the path of the reporter's entry, which lies beside the setup entry. */
  constructor(
    private readonly options: ReporterOptions,
    entry: string,
  ) {
    const folder = dirname(entry.startsWith("file:") ? fileURLToPath(entry) : entry);
    this.setupFile = join(folder, "vitest.mjs").replaceAll("\\", "/");
  }

  async onInit(vitest: VitestApi): Promise<void> {
    const { root } = vitest.config;
    const settings = (this.settings = parseOptions(this.options, root));
    this.vitest = vitest;
    this.report = new Report(settings, root);
    const mayHide = settings.groupRepeats || settings.rules.length > 0;
    for (const project of vitest.projects) {
      const { config } = project;
      // Under `silent`, Vitest decides what prints when a test ends, before we have its lines.
      const divert = mayHide && !config.silent && !vitest.config.silent;
      const request: VitestRequest = {
        ...requestFor(settings, divert),
        rootDir: root,
        mode: baselineMode(),
      };
      project.provide(CHANNEL, request);
      addSetupFile(project, this.setupFile);
    }
    if (!settings.standalone || vitest.reporters.some((reporter) => "reportSummary" in reporter))
      return;
    const standIn = new (await loadDefaultReporter())!();
    standIn.onInit(vitest);
    vitest.reporters.push(standIn);
  }

  onTestRunStart(specifications: readonly { testLines?: unknown[] }[]): void {
    // Watch mode runs again only what a change has touched.
    this.partial = this.runs++ > 0 || specifications.some(({ testLines }) => testLines?.length);
    this.report ??= new Report(this.settings, this.vitest.config.root);
    this.seen.clear();
    this.unseenFiles = 0;
  }

  onTestModuleEnd(module: TestModule): void {
    const { moduleId: path, project, task } = module;
    if (this.seen.has(module)) return;
    this.seen.add(module);
    const collection = task.meta[CHANNEL] as Collection | undefined;
    // A file that crashed has measured nothing, and fails the run by itself.
    const ran =
      descendants(task).some(({ type }) => type === "test") && task.result?.state !== "run";
    if (ran && !collection) this.unseenFiles++;
    const outcome = {
      path,
      project: project.name,
      ...coverageOf(task),
      measured: ran && Boolean(collection),
      findings: collection,
    };
    const shows = this.report!.addFile(outcome, collection?.counted ?? []);
    for (const line of collection ? expand(collection, ({ call }) => shows[call]!()) : []) {
      const type = isErrorLevel(line.type) ? "stderr" : "stdout";
      void this.vitest._testRun.log({
        type,
        content: `${line.message}\n`,
        taskId: line.task ?? task.id,
        time: 0,
        size: 1,
      });
    }
  }

  onTestRunEnd(modules: readonly TestModule[], errors: readonly unknown[], reason: string): void {
    // Vitest 3.2 tells of a file that failed to load only now.
    for (const module of modules) this.onTestModuleEnd(module);
    const { config, filenamePattern } = this.vitest;
    const filtered =
      FILTERS.some((key) => config[key]) || config.project?.length || config.tagsFilter?.length;
    const failures = this.report!.finish({
      whole: !this.partial && !filtered && !filenamePattern && reason !== "interrupted",
      passed: reason === "passed" && !errors.length,
      notes: [],
      unseen: this.unseenFiles
        ? {
            what: `the console of ${plural(this.unseenFiles, "file")}`,
            fix: `List ${WHERE} in each shard's reporters too.`,
          }
        : undefined,
      chalk: terminalColours(),
    });
    this.report = undefined;
    if (failures.length) process.exitCode = 1;
  }
}
