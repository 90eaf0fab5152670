import type { Call } from "../call/call";
import type { Level } from "../call/levels";
import type { Interception, Layer } from "../intercept/intercept";
import type { Patch } from "../intercept/patch";

/** A layer for output that does not go through the console. */
export interface CaptureLayer extends Pick<Layer, "spyFor" | "longLived"> {
  /** `prints` is false for a write that holds no whole character. `pass` passes the call on. */
  handle(call: Call, prints: boolean, pass: () => unknown): unknown;
}

export interface Capture extends Interception {
  /** The patch on the function that the program calls. */
  readonly source: Patch;
  readonly level: Level;
}
