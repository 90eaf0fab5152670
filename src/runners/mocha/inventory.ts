import { fileURLToPath } from "node:url";
import { callSites } from "../../core/call/trace";
import type { Completeness } from "../../run/runner";
import type { FileRun } from "../../run/runner";
import type { MochaSuite, Runnable } from "./globals";

type Part = Runnable | MochaSuite;

/** The files of one run, which of them defined each suite, test and hook, and what has run. */
export class Inventory {
  /** Whether this run is one of several that share the setup files. */
  partial = false;
  private readonly loaded = new Set<string>();
  private readonly paths = new WeakMap<Part, string>();
  private readonly unrun = new Set<Runnable>();
  private readonly failedPaths = new Set<string>();
  private anyRan = false;

  constructor(private readonly file: FileRun) {}

  /** Undefined where the run has several. */
  get onlyFile(): string | undefined {
    return this.loaded.size === 1 ? [...this.loaded][0] : undefined;
  }

  addFile(path: string): void {
    this.loaded.add(path);
  }

  /** Mocha gives a root hook no file, and names the last file for all that `--delay` defines. */
  add(part: Part, whileLoading: boolean): void {
    const path = whileLoading ? this.file.path : this.fileOnStack();
    if (path && path !== this.file.firstPath) this.paths.set(part, path);
  }

  /** A test that has yet to run. */
  expect(test: Runnable): void {
    this.unrun.add(test);
  }

  ran(test: Runnable): void {
    this.unrun.delete(test);
    this.anyRan = true;
  }

  currentFileFailed(): void {
    this.failedPaths.add(this.file.path);
  }

  pathOf(part: Part): string {
    return this.paths.get(part) ?? part.file ?? this.file.firstPath;
  }

  completeness(path: string): Completeness {
    const { failedPaths, file } = this;
    const skipped = [...this.unrun].filter((test) => this.pathOf(test) === path);
    const failed = failedPaths.has(path) || failedPaths.has(file.firstPath);
    return {
      skipped: skipped.map((test) => test.fullTitle()),
      // With no test to run, Mocha runs no root hook either.
      cutShort: failed || !this.anyRan || (this.partial && path === file.firstPath),
    };
  }

  private fileOnStack(): string | undefined {
    // eslint-disable-next-line @typescript-eslint/unbound-method -- only marks a place in the stack
    return callSites(this.fileOnStack)
      .map((site) => site.getFileName() ?? "")
      .map((name) => (name.startsWith("file:") ? fileURLToPath(name) : name))
      .findLast((path) => this.loaded.has(path));
  }
}
