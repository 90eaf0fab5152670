// When a file throws while loading, Jest fires no event and drops the console's buffer. All that
// reaches the sandbox is the `restoreAllMocks()` in the runtime's teardown.

import { callSites } from "../../core/call/trace";
import { afterRunnersRestore } from "../../run/restore-all";
import type { FileRun, FinalChecks, Lifecycle } from "../../run/runner";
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
    private readonly file: FileRun,
    private readonly lifecycle: Lifecycle,
  ) {
    this.await(() => lifecycle.phase() === "import");
  }

  runFinalChecks(checks: FinalChecks): void {
    this.checks = checks;
    this.globals.afterAll(() => {
      checks.afterTests();
      this.await(() => !this.file.scope.ended);
    });
  }

  private await(persists: () => boolean): void {
    const { file, lifecycle, globals } = this;
    const act = (): void =>
      lifecycle.phase() === "import" ? file.failToLoad() : this.checks?.afterFile();
    afterRunnersRestore(globals.jest, () => !file.scope.ended && isTeardown(), act, persists);
  }
}
