import { type Frame, frameText, isProjectFile, parseFrames } from "./frames";
import type { Method } from "../intercept/patch";
import { type Trace, trace } from "./trace";
import { shared } from "../support/shared";

export interface Location {
  file: string;
  line: number;
  column: number;
}

/** The project's own logging wrappers, which are never the place that a call came from. */
export const wrappers = shared("wrappers", (): { includes?: (frame: Frame) => boolean } => ({}));

/** Where a call came from. Each step, from capture to parsing, waits until something asks. */
export class Origin {
  wanted = false;
  private source: Method | Trace;
  private cachedText: string | undefined;
  private cachedFrames: readonly Frame[] | undefined;

  /** Takes the function that the user called, or the text of a stack. */
  constructor(source: Method | string) {
    this.source = typeof source === "string" ? { stack: source } : source;
  }

  /** Captures the stack in case it is wanted. */
  anticipate(limit?: number): Trace {
    if (typeof this.source === "function") this.source = trace(this.source, limit);
    return this.source;
  }

  /** Must run before the console call returns, if the origin is to be read afterwards. */
  capture(): Trace {
    this.wanted = true;
    return this.anticipate();
  }

  get text(): string {
    if (this.cachedText === undefined) {
      const { stack } = this.capture();
      // V8 puts a heading above the frames.
      this.cachedText = typeof stack === "string" ? stack.replace(/^Error(:.*)?(\n|$)/, "") : "";
    }
    return this.cachedText;
  }

  get frames(): readonly Frame[] {
    return (this.cachedFrames ??= parseFrames(this.text));
  }

  /** The frames without the project's logging wrappers. */
  get callers(): readonly Frame[] {
    const { includes } = wrappers();
    return includes ? this.frames.filter((frame) => !includes(frame)) : this.frames;
  }

  get location(): Location | undefined {
    const frame = this.callers.find(({ file }) => isProjectFile(file));
    return frame && { file: frame.file, line: frame.line, column: frame.column };
  }
}

/** The stack from the nearest project frame down, or all of it where there is none. */
export function projectStack({ callers }: Origin): string {
  const start = callers.findIndex(({ file }) => isProjectFile(file));
  return callers.slice(Math.max(start, 0)).map(frameText).join("\n");
}
