// A file's tests may run in any number of workers, and a command line can replace the reporters.
// So the workers tell each other what each test has used of a baseline, in a folder of the run's.

import { createHash, randomUUID } from "node:crypto";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { TestInfo } from "@playwright/test";
import { underLock } from "../../baseline/lock";
import { attempt } from "../../platform/files";
import type { Parts } from "../../run/runner";

const VARIABLE = "MOCK_CONSOLE_PLAYWRIGHT_COUNTS";

/**
 * Playwright's own process loads the test files before it starts its workers, and so names the folder
 * for them. In UI mode, where that process outlives a run, it does not: each worker then has its own.
 */
export function folderOfRun(): string {
  const [owner, inherited] = JSON.parse(process.env[VARIABLE] ?? "[]") as [number?, string?];
  if (owner === process.pid || owner === process.ppid) return inherited!;
  const folder = join(tmpdir(), `mock-console-kit-${randomUUID()}`);
  process.env[VARIABLE] = JSON.stringify([process.pid, folder]);
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** One attempt's view of what the tests of its file have used. */
export class SharedCounts implements Parts {
  readonly others: object[] = [];
  own: object | undefined;

  constructor(
    private readonly folder: string,
    private readonly info: TestInfo,
  ) {}

  /**
   * Gives a verdict while no other test of the file does, and returns its errors. Only an attempt that
   * passes uses anything up, in the place of its earlier attempts. Each repeat of a file starts afresh.
   */
  judge(failed: boolean, verdict: () => unknown[]): unknown[] {
    const { config, project, titlePath, repeatEachIndex, testId } = this.info;
    const file = JSON.stringify([config.projects.indexOf(project), titlePath[0], repeatEachIndex]);
    const path = join(this.folder, createHash("sha256").update(file).digest("hex"));
    mkdirSync(this.folder, { recursive: true, mode: 0o700 });
    return underLock(path, () => {
      const text = attempt(() => readFileSync(path, "utf8"), "ENOENT") ?? "[]";
      const byTest = new Map(JSON.parse(text) as [string, object][]);
      byTest.delete(testId);
      this.others.push(...byTest.values());
      const errors = verdict();
      if (this.own && !failed && !errors.length) byTest.set(testId, this.own);
      writeFileSync(path, JSON.stringify([...byTest]));
      return errors;
    });
  }
}
