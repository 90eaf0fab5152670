import type { Interception } from "../core/intercept";
import { heal, type Patch, patchOf, reclaim } from "../core/patch";
import type { Test } from "../core/scope";
import { isSpy } from "../core/spy";
import type { Runner } from "../runners/runner";

/** Keeps other people's spies from switching the watch off. Returns what to run as a test starts. */
export function guard(interception: Interception, runner: Runner): (test: Test) => void {
  const patches = [...interception.patches.values()];
  const methodOf = ({ target, key }: Patch): unknown => (target as Record<string, unknown>)[key];

  // Restoring a spy that was there before the watch takes the watch off with it.
  if (patches.some(({ next }) => isSpy(next)))
    runner.afterRestoreAll(() => patches.forEach(reclaim));

  const dropNewSpies = (before: readonly unknown[]): void =>
    patches.forEach((patch, index) => {
      const method = methodOf(patch);
      if (method === before[index] || !isSpy(method) || patchOf(method)) return;
      Reflect.set(patch.target, patch.key, before[index]);
      heal(patch.target, patch.key);
    });

  // This runs twice for every test, and nearly always finds nothing changed.
  let known = patches.map(methodOf);
  const changed = (): boolean => {
    for (let i = 0; i < patches.length; i++) if (methodOf(patches[i]!) !== known[i]) return true;
    return false;
  };

  return (test) => {
    if (test.concurrent) return;
    if (changed()) {
      patches.forEach(reclaim);
      known = patches.map(methodOf);
    }
    // A spy that a test leaves behind would swallow the calls of every later test.
    test.onEnd(() => changed() && dropNewSpies(known));
  };
}
