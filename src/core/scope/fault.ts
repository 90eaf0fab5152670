/** Keeps the first error that a user's function threw during a console call, to raise later. */
export class Fault {
  // A list, because `undefined` can be thrown too.
  private readonly errors: unknown[] = [];

  get pending(): boolean {
    return this.errors.length > 0;
  }

  /** Runs the function, and returns undefined if it throws. */
  attempt<T>(action: () => T): T | undefined {
    try {
      return action();
    } catch (error) {
      if (!this.pending) this.errors.push(error);
      return undefined;
    }
  }

  /** Hands the error over, if there is one, and forgets it. */
  take(): unknown[] {
    return this.errors.splice(0);
  }

  raise(): void {
    if (this.pending) throw this.errors.pop();
  }
}
