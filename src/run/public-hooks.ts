import { type Scope, Test } from "../core/scope/scope";
import { messageOf } from "../support/error";
import type { FileRun, Lifecycle, Phase } from "./runner";

export type Hook = (action: () => void) => void;

/** The public hooks that any runner has. */
interface PublicHooks {
  beforeAll: Hook;
  afterAll: Hook;
  /** Calls `start` before each test, and the function that it returns after. */
  eachTest(start: (name: string) => (failed: boolean) => void): void;
  currentSuite?(): Scope | undefined;
}

/** A hook can throw only one error. */
export function throwAll(errors: readonly unknown[]): void {
  if (errors.length > 1) throw new Error(errors.map(messageOf).join("\n\n"));
  if (errors.length) throw errors[0];
}

const LIMITS =
  "It cannot tell concurrent tests apart, or name the test that left work behind. A mock or a mute " +
  "from beforeAll or a describe's body may last for the whole file, and a call in the last afterAll " +
  "may go unjudged. It cannot find stale entries in a baseline, so failOnStale and prune do nothing " +
  "without the reporter.";

/** The fallback where a runner's internals are not what we know. It sees less: see docs/watch.md. */
export function followHooks(file: FileRun, hooks: PublicHooks): Lifecycle {
  const running = new Set<Test>();
  let phase: Phase = "import";

  hooks.beforeAll(() => void (phase = "beforeAll"));
  hooks.eachTest((name) => {
    const test = new Test(name, running.size > 0);
    phase = "between";
    running.add(test);
    file.observer?.testStarted(test);
    return (failed) => {
      running.delete(test);
      const errors = test.end(failed);
      file.observer?.suiteStarted(hooks.currentSuite?.() ?? file.scope);
      throwAll(errors);
    };
  });
  hooks.afterAll(() => throwAll(file.scope.end(false)));

  return {
    limits: LIMITS,
    currentTest: () => (running.size === 1 ? [...running][0] : undefined),
    currentSuite: () => hooks.currentSuite?.(),
    phase: () => (running.size === 1 ? "test" : phase),
  };
}
