import type { Level } from "../core/call/levels";
import { platform } from "../platform/platform";

const STREAMS = platform.hasProcess ? (["stdout", "stderr"] as const) : [];

/** Pipes and terminals count their bytes. Files and a worker thread's streams do not. */
const bytesWritten = (): (number | undefined)[] =>
  STREAMS.map((stream) => process[stream]?.bytesWritten);

/** Tells which of the process's streams are written to from now on, without touching them. */
export class StreamWrites {
  private readonly before = bytesWritten();
  private after: (number | undefined)[] | undefined;

  /** Undefined where that cannot be told. */
  get written(): Level[] | undefined {
    const after = this.after ?? bytesWritten();
    const grown = STREAMS.filter((_, index) => after[index] !== this.before[index]);
    return !grown.length && after.includes(undefined) ? undefined : grown;
  }

  stop(): void {
    this.after = bytesWritten();
  }
}
