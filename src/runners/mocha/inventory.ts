import { fileURLToPath } from "node:url";
import { callSites } from "../../core/call/trace";
import type { Completeness } from "../../run/runner";
import type { Run } from "../../run/run";
import { getOrCreate } from "../../support/maps";
import type { MochaSuite, Runnable } from "./globals";

type Part = Runnable | MochaSuite;

/** The files of one run, which of them defined each suite, test and hook, and what has run. */
export class Inventory {
  /** Whether this run is one of several that share the setup files. */
  partial = false;
  private readonly loaded = new Set<string>();
  private readonly paths = new WeakMap<Part, string>();
  /** The tests that have yet to run, by their file. */
  private readonly unrun = new Map<string, Set<Runnable>>();
  private readonly failedPaths = new Set<string>();
  private anyRan = false;

  constructor(private readonly run: Run) {}

  /** Undefined where the run has several. */
  get onlyFile(): string | undefined {
    return this.loaded.size === 1 ? [...this.loaded][0] : undefined;
  }

  addFile(path: string): void {
    this.loaded.add(path);
  }

  /** Mocha gives a root hook no file, and names the last file for all that `--delay` defines. */
  add(part: Part, whileLoading: boolean): void {
    const path = whileLoading ? this.run.path : this.fileOnStack();
    if (path && path !== this.run.root.path) this.paths.set(part, path);
  }

  /** A test that has yet to run. */
  expect(test: Runnable): void {
    getOrCreate(this.unrun, this.pathOf(test), () => new Set()).add(test);
  }

  ran(test: Runnable): void {
    this.unrun.get(this.pathOf(test))?.delete(test);
    this.anyRan = true;
  }

  currentFileFailed(): void {
    this.failedPaths.add(this.run.path);
  }

  pathOf(part: Part): string {
    return this.paths.get(part) ?? part.file ?? this.run.root.path;
  }

  completeness(path: string): Completeness {
    const { failedPaths, run } = this;
    const skipped = [...(this.unrun.get(path) ?? [])];
    const failed = failedPaths.has(path) || failedPaths.has(run.root.path);
    return {
      skipped: skipped.map((test) => test.fullTitle()),
      // With no test to run, Mocha runs no root hook either.
      cutShort: failed || !this.anyRan || (this.partial && path === run.root.path),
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
