import { type Method, type Patch, reclaim } from "../../core/intercept/patch";
import { isSpy } from "../../core/intercept/spy";
import type { Runner } from "../../runners/runner";

/** Restoring a spy that was there before the watch takes the watch off too. This puts it back. */
export function outliveSpiesBeneath(patches: readonly Patch[], runner: Runner): void {
  const spies = patches.map(({ next }) => next).filter(isSpy);
  if (!spies.length) return;
  const reclaimAll = (): void => patches.forEach(reclaim);
  // Some runners restore all spies without calling each one's own method.
  runner.afterRestoreAll?.(reclaimAll);
  for (const spy of spies) {
    const restore = Reflect.get(spy, "mockRestore") as Method;
    Reflect.set(spy, "mockRestore", () => {
      const result = restore.call(spy);
      reclaimAll();
      return result;
    });
  }
}
