import type { Lifetime } from "../core/scope/scope";
import type { FileRun } from "./runner";

/**
 * The body of a `describe` runs while the file loads, long before its tests do. This tells the
 * watch whose body is running, so that a mute made there counts only for that `describe`.
 */
export class DescribeBodies<Suite> {
  private readonly open: Lifetime[] = [];

  constructor(
    private readonly file: FileRun,
    /** Whether the test or hook that is running is inside this suite. */
    private readonly isRunning: (suite: Suite) => boolean,
  ) {}

  started(suite: Suite): void {
    const { open, isRunning } = this;
    const body: Lifetime = {
      ended: false,
      get dormant() {
        return !open.includes(body) && !isRunning(suite);
      },
    };
    open.push(body);
    this.file.observer?.suiteResumed(body);
  }

  /** `outside` is the scope of the code at the top of the file. */
  ended(outside: Lifetime = this.file.scope): void {
    this.open.pop();
    this.file.observer?.suiteResumed(this.open.at(-1) ?? outside);
  }
}
