/** What the objects around one text cost, as measured on V8. */
const OVERHEAD = 500;

/** How much more may be kept of a run's distinct messages. */
export class Quota {
  private left: number;

  constructor(readonly megabytes: number) {
    this.left = megabytes * 1_000_000;
  }

  /** Makes room for one more thing with these texts, if there is any. */
  take(...texts: readonly (string | undefined)[]): boolean {
    const size = texts.reduce((sum, text = "") => sum + text.length, OVERHEAD);
    if (size > this.left) return false;
    this.left -= size;
    return true;
  }
}
