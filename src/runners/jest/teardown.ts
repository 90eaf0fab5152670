// When a file throws while loading, Jest fires no event and drops the console's buffer. All that
// reaches the sandbox is the `restoreAllMocks()` in the runtime's teardown.

import { callSites } from "../../core/call/trace";
import { afterRunnersRestore } from "../../run/restore-all";
import type { Run } from "../../run/run";
import type { FinalChecks } from "../../run/runner";
import type { JestGlobals } from "./globals";

const isTeardown = (): boolean =>
  callSites(isTeardown, 10).some(
    (site) => site.getFunctionName() === "teardown" && site.getFileName()?.includes("jest-runtime"),
  );

/** Sees to a file that Jest is done with, but that has not ended. */
export class Teardown {
  private checks: FinalChecks | undefined;

  constructor(
    private readonly globals: JestGlobals,
    private readonly run: Run,
  ) {
    this.await(() => run.root.step === "define");
  }

  runFinalChecks(checks: FinalChecks): void {
    this.checks = checks;
    this.globals.afterAll(() => {
      checks.afterTests();
      this.await(() => !this.run.root.ended);
    });
  }

  private await(persists: () => boolean): void {
    const { run, globals } = this;
    const act = (): void =>
      run.root.step === "define" ? run.failToLoad() : this.checks?.afterFile();
    afterRunnersRestore(globals.jest, () => !run.root.ended && isTeardown(), act, persists);
  }
}
