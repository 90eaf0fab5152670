import { realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import type { Chalk } from "../../../report/text/layout";
import { isAtLeast } from "../../../support/version";
import type { GlobalConfig, ProjectConfig, Reporter, ReporterClass } from "./jest-types";

type Load = NodeJS.Require;

/** Reaches the packages of the Jest that is running, also where a package manager isolates them. */
export class InstalledJest {
  private readonly fromCore: Load;
  private readonly fromReporters: Load;

  constructor(private readonly config: GlobalConfig) {
    const starts = [process.argv[1], join(config.rootDir, "package.json"), __filename];
    const [core] = starts.flatMap((start) => findCore(start) ?? []);
    if (!core) throw new Error("mock-console-kit: cannot find Jest. Install it in this project.");
    this.fromCore = createRequire(core);
    this.fromReporters = createRequire(this.fromCore.resolve("@jest/reporters"));
  }

  /** From 30.5, verbose output reaches reporters, and the default reporter leaves it unprinted. */
  get keepsVerboseOutput(): boolean {
    const { version } = this.fromCore("@jest/core/package.json") as { version: string };
    return isAtLeast(version, 30, 5);
  }

  /** Jest's own chalk, which already follows `--colors` and the terminal. */
  get chalk(): Chalk {
    return this.fromReporters("chalk") as Chalk;
  }

  formatEntries(entries: readonly object[], project: ProjectConfig): string {
    const { getConsoleOutput } = this.fromReporters("@jest/console") as {
      getConsoleOutput: (...args: unknown[]) => string;
    };
    return getConsoleOutput(entries, project, this.config);
  }

  /** The reporters that one of Jest's own names stands for, or undefined for another name. */
  builtIn(name: string, options: object = {}): Reporter[] | undefined {
    const classes = this.fromCore("@jest/reporters") as Partial<Record<string, ReporterClass>>;
    const names = new Map([
      ["default", [this.config.verbose ? "VerboseReporter" : "DefaultReporter", "SummaryReporter"]],
      ["agent", ["AgentReporter", "SummaryReporter"]],
      ["summary", ["SummaryReporter"]],
      ["github-actions", process.env.GITHUB_ACTIONS ? ["GitHubActionsReporter"] : []],
    ]).get(name);
    if (!names?.every((one) => classes[one])) return undefined;
    return names.map((one) => new classes[one]!(this.config, options, undefined));
  }
}

function findCore(start: string | undefined): string | undefined {
  for (const steps of [["jest", "@jest/core"], ["@jest/core"]]) {
    try {
      return steps.reduce(
        (from, name) => createRequire(from).resolve(name),
        realpathSync(start ?? ""),
      );
    } catch {
      // Try the next way there.
    }
  }
  return undefined;
}
