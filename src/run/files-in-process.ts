import { Scope } from "../core/scope/scope";
import { getOrCreate } from "../support/maps";
import type { FileRun } from "./runner";

/**
 * For a runner that loads all test files into one process before it runs any. What the top of a
 * file mocks or mutes lies dormant while another file's tests run.
 */
export class FilesInProcess {
  private readonly scopes = new Map<string, Scope>();

  constructor(private readonly run: FileRun) {}

  /** The scope of the current file's own code. */
  get scope(): Scope {
    const { run } = this;
    return run.path === run.firstPath
      ? run.scope
      : getOrCreate(this.scopes, run.path, () => new Scope());
  }

  /** With no path, the code belongs to the run as a whole. */
  enter(path = this.run.firstPath): void {
    const { run } = this;
    if (path === run.path && !run.scope.dormant) return;
    run.scope.dormant = false;
    if (this.scope !== run.scope) this.scope.dormant = true;
    run.path = path;
    this.scope.dormant = false;
    run.observer?.pathChanged();
    run.observer?.suiteResumed(this.scope);
  }

  /** Returns the errors that the runner must report. */
  end(failed: boolean): unknown[] {
    return [...this.endFiles(failed), ...this.run.scope.end(failed)];
  }

  /** As `end`, for a process that will load more files: what its setup files did stays in place. */
  pause(failed: boolean): unknown[] {
    const { run } = this;
    const errors = [...this.endFiles(failed), ...(run.observer?.runPaused(failed) ?? [])];
    run.path = run.firstPath;
    run.scope.dormant = true;
    return errors;
  }

  private endFiles(failed: boolean): unknown[] {
    const scopes = [...this.scopes.values()].reverse();
    this.scopes.clear();
    return scopes.flatMap((scope) => scope.end(failed));
  }
}
