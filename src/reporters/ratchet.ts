import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { groupBy } from "../core/maps";
import { applyRuns, type Difference, differences, type Measurement } from "./baseline";
import { type Baseline, changeBaseline, readBaseline } from "./baseline-file";
import { portablePath } from "./files";
import type { FileResult, GlobalConfig, RunResult, TestFile } from "./jest-types";
import type { BaselineSettings } from "./options";
import { byName } from "./tally";

const FILTERS = [
  "testPathPattern",
  "testNamePattern",
  "shard",
  "filter",
  "onlyChanged",
  "onlyFailures",
  "changedSince",
  "lastCommit",
  "findRelatedTests",
  "runTestsByPath",
];

export interface BaselineReport {
  readonly file: string;
  readonly updated: boolean;
  readonly more: readonly Difference[];
  readonly fewer: readonly Difference[];
}

export function startMeasurement(test: TestFile, result: FileResult, rootDir: string): Measurement {
  const project = test.context.config.displayName?.name;
  return {
    name: portablePath(rootDir, test.path) + (project ? ` [${project}]` : ""),
    calls: new Map(),
    skipped: result.testResults
      .filter(({ status }) => !["passed", "failed", "todo"].includes(status))
      .map(({ fullName }) => fullName),
    cutShort: Boolean(result.testExecError) || result.numFailingTests > 0,
  };
}

function isWholeRun(config: GlobalConfig, run: RunResult): boolean {
  const patterns = (config.testPathPatterns as { patterns?: unknown[] } | undefined)?.patterns;
  const filtered = Boolean(patterns?.length) || FILTERS.some((key) => config[key]);
  return !filtered && !run.wasInterrupted && run.testResults.length === run.numTotalTestSuites;
}

/** Holds a run to its baseline, or updates the baseline from it. */
export class Ratchet {
  private readonly baseline: Baseline;
  private readonly measurements: Measurement[] = [];

  /** Throws for a baseline that cannot be used, so that the run stops before its first test. */
  constructor(
    private readonly settings: BaselineSettings,
    private readonly config: GlobalConfig,
  ) {
    const baseline = readBaseline(settings.path);
    if (!baseline && !settings.update) {
      throw new Error(
        `The baseline ${settings.path} does not exist. ` +
          "To create it, run Jest once with MOCK_CONSOLE_BASELINE=update.",
      );
    }
    this.baseline = baseline ?? new Map<string, never>();
  }

  add(measurement: Measurement): void {
    this.measurements.push(measurement);
  }

  async finish(run: RunResult): Promise<BaselineReport> {
    const { path, levels, update } = this.settings;
    const { rootDir } = this.config;
    const sorted = this.measurements.toSorted((a, b) => byName(a.name, b.name));
    const files = [...groupBy(sorted, ({ name }) => name).values()];
    const found = files.flatMap((runs) => differences(runs, this.baseline, levels));

    if (update) {
      const exists = (name: string): boolean =>
        [name, name.replace(/ \[.*\]$/, "")].some((file) => existsSync(resolve(rootDir, file)));
      await changeBaseline(path, (baseline) => {
        for (const runs of files) applyRuns(runs, baseline, levels);
        if (!isWholeRun(this.config, run)) return;
        for (const name of baseline.keys()) if (!exists(name)) baseline.delete(name);
      });
    }
    return {
      file: portablePath(rootDir, path),
      updated: update,
      more: found.filter(({ count, allowed }) => count > allowed),
      fewer: found.filter(({ count, allowed }) => count < allowed),
    };
  }
}
