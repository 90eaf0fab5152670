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

/**
 * What a scope's code is doing. `"reporting"` is the runner's handling of a test that has ended and
 * failed, and `"between"` is none of the others.
 */
export type Step =
  | "define"
  | "beforeAll"
  | "beforeEach"
  | "body"
  | "afterEach"
  | "afterAll"
  | "reporting"
  | "between";

/** For how long a change to the console counts. */
export interface Lifetime {
  readonly ended: boolean;
  /** Set while code from elsewhere is running: another file's, `describe`'s or concurrent test's. */
  readonly dormant: boolean;
}

/** A stretch of a run that owns mocks and calls: one attempt at a test, a `describe` or a file. */
export class Scope implements Lifetime {
  ended = false;
  step: Step = "define";
  /** The test file or, for the code of several, the folder that they are run from. */
  path: string;
  /** How many milliseconds the runner gives its present step, where that is known. */
  timeLimit: (() => number) | undefined;
  /** Runs after every cleanup, when it is known whether the scope has failed. */
  verdict: ((failed: boolean) => unknown[]) | undefined;
  /** By a key of the caller's. Each may explain a failure with what has happened since. */
  readonly failureNotes = new Map<string, () => Error | undefined>();
  private readonly cleanups: (() => void)[] = [];
  private readonly lastSteps: (() => void)[] = [];

  constructor(readonly parent?: Scope) {
    this.path = parent?.path ?? "";
  }

  get dormant(): boolean {
    return ownership().run?.covers(this) === false;
  }

  isWithin(other: Scope): boolean {
    return this === other || this.parent?.isWithin(other) === true;
  }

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
    parent?: Scope,
  ) {
    super(parent);
  }
}

/** Not `instanceof`, since another copy of this module may have made the scope. */
export const isTest = (scope: Scope | undefined): scope is Test => !!scope && "concurrent" in scope;

export const quoted = ({ name }: Test): string => `"${excerpt(name, 200, 1)}"`;

/** What the core asks of the model of the run. */
interface Ownership {
  readonly test: Test | undefined;
  covers(scope: Scope): boolean;
}

/** A runner entry sets `run`; without one, no call has a test. */
export const ownership = shared("ownership", (): { run?: Ownership } => ({}));

/** The test whose code is running. It has ended if that code is a timer it left behind. */
export function currentTest(): Test | undefined {
  return ownership().run?.test;
}
