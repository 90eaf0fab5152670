import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { groupBy } from "../../core/support/maps";
import { applyRuns, type Difference, differences, type Measurement } from "./allowances";
import { type Baseline, changeBaseline, readBaseline } from "./file";
import { portablePath } from "../files";
import type { BaselineSettings } from "../options";
import { byName } from "../tally";

export interface BaselineReport {
  readonly file: string;
  readonly updated: boolean;
  readonly more: readonly Difference[];
  readonly fewer: readonly Difference[];
}

/** Holds a run to its baseline, or updates the baseline from it. */
export class Ratchet {
  private readonly baseline: Baseline;
  private readonly measurements: Measurement[] = [];

  /** Throws for a baseline that cannot be used, so that the run stops before its first test. */
  constructor(
    private readonly settings: BaselineSettings,
    private readonly rootDir: string,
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

  /** `whole` says that no filter or interruption kept a test file from running. */
  async finish(whole: boolean): Promise<BaselineReport> {
    const { path, levels, update } = this.settings;
    const { rootDir } = this;
    const sorted = this.measurements.toSorted((a, b) => byName(a.name, b.name));
    const files = [...groupBy(sorted, ({ name }) => name).values()];
    const found = files.flatMap((runs) => differences(runs, this.baseline, levels));

    if (update) {
      const exists = (name: string): boolean =>
        [name, name.replace(/ \[.*\]$/, "")].some((file) => existsSync(resolve(rootDir, file)));
      await changeBaseline(path, (baseline) => {
        for (const runs of files) applyRuns(runs, baseline, levels);
        if (!whole) return;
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
