/** How much more may be kept of a run's distinct messages. */
export class Quota {
  private left: number;

  /** `overhead` is about what the objects around one thing's texts cost, in bytes. */
  constructor(
    megabytes: number,
    private readonly overhead = 500,
  ) {
    this.left = megabytes * 1_000_000;
  }

  /** Makes room for one more thing with these texts, if there is any. */
  take(...texts: readonly (string | undefined)[]): boolean {
    const size = texts.reduce((sum, text = "") => sum + text.length, this.overhead);
    if (size > this.left) return false;
    this.left -= size;
    return true;
  }
}
