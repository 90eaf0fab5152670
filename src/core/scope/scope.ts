import { shared } from "../../support/shared";
import { excerpt } from "../../support/text";

/** Runs and removes the actions, last in, first out. Returns what they threw. */
function drain(actions: (() => void)[]): unknown[] {
  const errors: unknown[] = [];
  for (let action; (action = actions.pop());) {
    try {
      action();
    } catch (error) {
      errors.push(error);
    }
  }
  return errors;
}

/** For how long a change to the console counts. */
export interface Lifetime {
  readonly ended: boolean;
  /** Set while code from elsewhere is running: another file's in the process, or another `describe`'s. */
  readonly dormant: boolean;
}

/** A stretch of a run that owns mocks and calls: one attempt at a test, a `describe` or a file. */
export class Scope implements Lifetime {
  ended = false;
  dormant = false;
  /** Runs after every cleanup, when it is known whether the scope has failed. */
  verdict: ((failed: boolean) => unknown[]) | undefined;
  /** By a key of the caller's. Each may explain a failure with what has happened since. */
  readonly failureNotes = new Map<string, () => Error | undefined>();
  private readonly cleanups: (() => void)[] = [];
  private readonly lastSteps: (() => void)[] = [];

  /** Cleanups run last in, first out. One that throws fails the scope. */
  onEnd(cleanup: () => void): void {
    this.cleanups.push(cleanup);
  }

  /** For what must wait until the verdict's output is complete. It too may fail the scope. */
  afterVerdict(action: () => void): void {
    this.lastSteps.push(action);
  }

  /** Returns the errors that the runner must report. */
  end(failed: boolean): unknown[] {
    const errors = [...this.takeNotes(failed), ...drain(this.cleanups)];
    this.ended = true;
    errors.push(...this.judge(failed || errors.length > 0));
    return errors.concat(drain(this.lastSteps));
  }

  /** Gives the verdict on the calls so far. A runner that reports a test early asks for it early. */
  judge(failed: boolean): unknown[] {
    const { verdict } = this;
    this.verdict = undefined;
    return [...this.takeNotes(failed), ...(verdict?.(failed) ?? [])];
  }

  private takeNotes(failed: boolean): Error[] {
    if (!this.failureNotes.size) return [];
    const explainers = failed ? [...this.failureNotes.values()] : [];
    this.failureNotes.clear();
    return explainers.flatMap((explain) => explain() ?? []);
  }
}

/** One attempt at a test. */
export class Test extends Scope {
  constructor(
    readonly name: string,
    readonly concurrent: boolean,
    /** The attempt that this one repeats. */
    readonly previous?: Test,
    /** The test that this one is a subtest of. */
    readonly parent?: Test,
  ) {
    super();
  }

  isWithin(other: Test): boolean {
    return this === other || this.parent?.isWithin(other) === true;
  }
}

export const quoted = ({ name }: Test): string => `"${excerpt(name, 200, 1)}"`;

/** A runner entry sets `current`; without one, no call has a test. */
export const ownership = shared("ownership", (): { current?: () => Test | undefined } => ({}));

/** The test whose code is running. It has ended if that code is a timer it left behind. */
export function currentTest(): Test | undefined {
  return ownership().current?.();
}
