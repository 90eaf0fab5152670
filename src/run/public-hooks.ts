import { throwAll } from "../support/error";
import type { Scope } from "../core/scope/scope";
import type { Run } from "./run";

export type Hook = (action: () => void) => void;

/** The public hooks that any runner has. */
interface PublicHooks {
  beforeAll: Hook;
  afterAll: Hook;
  /** Calls `start` before each test, and the function that it returns after. */
  eachTest(start: (name: string, parent?: Scope) => (failed: boolean) => void): void;
}

/** For jest-jasmine2 and a custom Vitest runner. It sees less: see docs/limits.md. */
export function followHooks(run: Run, hooks: PublicHooks): void {
  hooks.beforeAll(() => run.enter(run.root, "beforeAll"));
  hooks.eachTest((name, parent = run.root) => {
    run.enter(parent, "between");
    const test = run.open({}, { name, parent });
    run.enter(test, "body");
    return (failed) => throwAll(run.close(test, failed));
  });
  hooks.afterAll(() => throwAll(run.close(run.root, false)));
}
