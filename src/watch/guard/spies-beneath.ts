import { type Method, type Patch, reinstall } from "../../core/intercept/patch";
import { isSpy } from "../../core/intercept/spy";
import type { Runner } from "../../run/runner";

/** Restoring a spy that was there before the watch takes the watch off too. This puts it back. */
export function outliveSpiesBeneath(patches: readonly Patch[], runner: Runner): void {
  const overSpies = patches.filter(({ next }) => isSpy(next));
  if (!overSpies.length) return;
  const putBack = (patch: Patch): void =>
    reinstall(patch, isSpy(patch.next) && !isSpy(Reflect.get(patch.target, patch.key)));
  // Some runners restore all spies without calling each one's own method.
  runner.framework?.afterRestoreAll(() => overSpies.forEach(putBack));
  for (const patch of overSpies) {
    const spy = patch.next!;
    const restore = Reflect.get(spy, "mockRestore") as Method;
    Reflect.set(spy, "mockRestore", () => {
      const result = restore.call(spy);
      putBack(patch);
      return result;
    });
  }
}
