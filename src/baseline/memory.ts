import { Quota } from "./quota";
import { copyOf } from "./tally";

export const MAX_MEGABYTES = 50;
const SAMPLE_MEGABYTES = 10;
/** An origin keeps its stack's objects alive, so no more than this many wait to be source-mapped. */
const MAX_WAITING = 1000;

/** Bounds what a process keeps while it counts, however many test files it counts for. */
export class Memory {
  /** For the kinds of message that the baseline lacks. Those that it has are as many as its lines. */
  readonly kinds = new Quota(MAX_MEGABYTES);
  private readonly samples = new Map<string, string>();
  private readonly sampleQuota = new Quota(SAMPLE_MEGABYTES);
  private readonly waiting: (() => void)[] = [];

  /** One whole message of a kind, from which a rule can be advised, while there is room for it. */
  sample(key: string, message: string | undefined): string | undefined {
    if (message !== undefined && !this.samples.has(key) && this.sampleQuota.take(key, message))
      this.samples.set(key, copyOf(message));
    return this.samples.get(key);
  }

  /** Puts off finding a call's place, since most places are never shown. */
  later(findPlace: () => void): void {
    if (this.waiting.push(findPlace) === MAX_WAITING) this.catchUp();
  }

  catchUp(): void {
    for (const findPlace of this.waiting.splice(0)) findPlace();
  }
}
