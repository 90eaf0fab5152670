import { Scope } from "../core/scope/scope";
import { getOrCreate } from "../core/support/maps";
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
    if (path === run.path) return;
    if (this.scope !== run.scope) this.scope.dormant = true;
    run.path = path;
    this.scope.dormant = false;
    run.observer?.pathChanged();
    run.observer?.suiteResumed(this.scope);
  }

  /** Returns the errors that the runner must report. */
  end(failed: boolean): unknown[] {
    const errors = [...this.scopes.values()].reverse().flatMap((scope) => scope.end(failed));
    return errors.concat(this.run.scope.end(failed));
  }
}
