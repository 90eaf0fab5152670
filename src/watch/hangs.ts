// A signal listener would make an endless loop deaf to Ctrl-C, so a hang is known by the time alone.

import type { Scope } from "../core/scope/scope";
import { platform } from "../platform/platform";
import type { Run } from "../run/run";

const PATIENCE = 10_000;
/** Jest has no way to say "no limit" but a large number. */
const AS_GOOD_AS_NO_LIMIT = 3_600_000;

/** Calls `hangs` for a test, or a hook outside any, that has no time limit and is taking long. */
export function onHang(run: Run, hangs: (scope: Scope) => void): void {
  const wait = (scope: Scope): (() => void) =>
    platform.startTimer(
      () => (scope.timeLimit?.() ?? 0) >= AS_GOOD_AS_NO_LIMIT && hangs(scope),
      PATIENCE,
      { keepsAlive: false },
    );
  let stopForHook: (() => void) | undefined;
  run.root.onEnd(() => stopForHook?.());
  run.listen({
    testOpened: (test) => test.onEnd(wait(test)),
    changed(current) {
      stopForHook?.();
      stopForHook = current.timeLimit && current.step.endsWith("All") ? wait(current) : undefined;
    },
  });
}
