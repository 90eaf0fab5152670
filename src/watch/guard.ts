import { heal, type Patch, patchOf, reclaim } from "../core/intercept/patch";
import type { Test } from "../core/scope/scope";
import { isSpy } from "../core/intercept/spy";
import type { Runner } from "../runners/runner";

const methodOf = ({ target, key }: Patch): unknown => (target as Record<string, unknown>)[key];

/** Keeps other people's spies from switching the watch off. */
export class Guard {
  /** The methods as the running test found them. */
  private known: unknown[];
  private leaks: { patch: Patch; spy: unknown; before: unknown }[] = [];

  constructor(
    private readonly patches: readonly Patch[],
    runner: Runner,
  ) {
    this.known = patches.map(methodOf);
    // Restoring a spy that was there before the watch takes the watch off with it.
    if (patches.some(({ next }) => isSpy(next))) {
      runner.afterRestoreAll(() => patches.forEach(reclaim));
    }
  }

  testStarted(test: Test): void {
    this.dropLeaks();
    if (test.concurrent) return;
    if (this.changed()) {
      this.patches.forEach(reclaim);
      this.known = this.patches.map(methodOf);
    }
    test.onEnd(() => this.noteLeaks());
  }

  /**
   * A spy that a test left behind would swallow the calls of every later test. It stays until the
   * next test or suite starts, since an `afterAll` may still mean to restore it.
   */
  dropLeaks(): void {
    for (const { patch, spy, before } of this.leaks.splice(0)) {
      if (methodOf(patch) !== spy) continue;
      Reflect.set(patch.target, patch.key, before);
      heal(patch.target, patch.key);
    }
  }

  private noteLeaks(): void {
    if (!this.changed()) return;
    this.leaks = this.patches
      .map((patch, index) => ({ patch, spy: methodOf(patch), before: this.known[index] }))
      .filter(({ spy, before }) => spy !== before && isSpy(spy) && !patchOf(spy));
  }

  // This runs twice for every test, and nearly always finds nothing.
  private changed(): boolean {
    const { patches, known } = this;
    for (let i = 0; i < patches.length; i++) if (methodOf(patches[i]!) !== known[i]) return true;
    return false;
  }
}
