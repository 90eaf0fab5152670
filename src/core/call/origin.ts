import { type Frame, frameText, isProjectFile, isSimulatedPage, parseFrames } from "./frames";
import type { Method } from "../intercept/patch";
import {
  type CallSite,
  mapSite,
  readTrace,
  type Trace,
  trace,
  withStackFormatterPinned,
} from "./trace";
import { refuse } from "../../support/misuse";
import { shared } from "../../support/shared";

export interface Location {
  file: string;
  /** 0, as the column is, where a compiled file's source map has no place for the call. */
  line: number;
  column: number;
}

/** The project's own logging wrappers, which are never the place that a call came from. */
export const wrappers = shared("wrappers", (): { includes?: (frame: Frame) => boolean } => ({}));

/** The watch's `ownerStack`, which says what a framework is working for during a call. */
export const owners = shared("owners", (): { ask?: () => unknown } => ({}));

/** Vite's client may wrap a page's console, to copy its calls to the terminal. */
const isCaller = (frame: Frame): boolean =>
  !(frame.script ?? frame.file).endsWith("/@vite/client") && !wrappers().includes?.(frame);

/** A file that runs only once it is compiled, such as a `.vue` or `.svelte` file. */
const COMPILED = /^(?:\w:)?\/.*\.(?![cm]?[jt]sx?$|html$)[a-z]+$/;

/** Where a source map has no entry, as for code that a compiler adds, only the file is right. */
function place(site: CallSite, caller: CallSite | undefined): ReturnType<typeof mapSite> {
  const mapped = mapSite(site, caller);
  const { frame } = mapped;
  if (!frame || !COMPILED.test(frame.file)) return mapped;
  const unmoved = site.toString().replace(/\)$/, "").endsWith(`:${frame.line}:${frame.column}`);
  if (!unmoved) return mapped;
  const fileAlone = { ...frame, line: 0, column: 0 };
  return { text: frameText(fileAlone), frame: fileAlone };
}

/** Where a call came from. Each step, from capture to source-mapping, waits until something asks. */
export class Origin {
  wanted = false;
  /** The stack of the component, if any, that the call was made for. */
  private owner: string | undefined;
  private readonly running: boolean;
  private source: Method | Trace;
  private cachedStack: readonly CallSite[] | string | undefined;
  private cachedText: string | undefined;
  private cachedFrames: readonly Frame[] | undefined;

  /** Takes the function that the user called, or a stack that has already been taken. */
  constructor(source: Method | Trace | string, owner?: string) {
    this.owner = owner;
    this.running = typeof source === "function";
    this.source = typeof source === "string" ? { stack: source } : source;
  }

  /** Starts the stack below a wrapper, if the call has come through it. Must run during the call. */
  lookPast(wrapper: Method): void {
    const below = trace(wrapper);
    // The engine gives no frames for a function that is not running.
    if (readTrace(below).length) this.source = below;
  }

  /** Captures the stack in case it is wanted. */
  anticipate(): Trace {
    if (typeof this.source === "function") this.source = trace(this.source);
    return this.source;
  }

  /** Must run before the console call returns, if the origin is to be read afterwards. */
  capture(): Trace {
    const ask = this.running && !this.wanted && owners().ask;
    this.wanted = true;
    const owner = ask && withStackFormatterPinned(ask);
    if (typeof owner === "string") this.owner = owner;
    return this.anticipate();
  }

  /** The frames before source-mapping. Empty where the engine has no such thing. */
  get sites(): readonly CallSite[] {
    const { stack } = this;
    return typeof stack === "string" ? [] : stack;
  }

  get text(): string {
    const { stack } = this;
    if (typeof stack === "string") return stack;
    return (this.cachedText ??= stack
      .flatMap((site, index) => place(site, stack[index + 1]).text || [])
      .join("\n"));
  }

  get frames(): readonly Frame[] {
    const { stack } = this;
    return (this.cachedFrames ??=
      typeof stack === "string"
        ? parseFrames(stack)
        : stack.flatMap((site, index) => place(site, stack[index + 1]).frame ?? []));
  }

  /** The frames without the project's logging wrappers, unless the call is a wrapper's own. */
  get callers(): readonly Frame[] {
    const callers = this.frames.filter(isCaller);
    return callers.length ? callers : this.frames;
  }

  /** The first of `callers`. */
  get caller(): Frame | undefined {
    return this.firstCaller(() => true);
  }

  /** The owner's frames, from the first that is in the project's own code. */
  get ownerFrames(): readonly Frame[] {
    this.capture();
    const frames = this.owner ? parseFrames(this.owner).filter(isCaller) : [];
    const start = frames.findIndex(({ file }) => isProjectFile(file));
    return start < 0 ? [] : frames.slice(start);
  }

  /** The frame that stands for the call in the project's own code. */
  get projectCaller(): Frame | undefined {
    return this.ownerFrames[0] ?? this.firstCaller(isProjectFile);
  }

  get location(): Location | undefined {
    const frame = this.capture().ofRequest ? undefined : this.projectCaller;
    return frame && { file: frame.file, line: frame.line, column: frame.column };
  }

  /** Answers a pattern's `from`. `wide` says that matching too much is the safe mistake. */
  isFrom(where: string, test: (frame: Frame) => boolean, wide = false): boolean {
    const { caller } = this;
    if (caller && !isCaller(caller)) this.requireWhole(where, "which ignoreFrames names");
    if (!caller) return false;
    if (!this.capture().mayBeWrapped) return test(caller);
    // Any of the frames may be the caller's.
    if (wide) return this.callers.some(test);
    if (test(caller)) this.requireWhole(where, "which may be a wrapper of the console");
    return this.callers.every(test);
  }

  /** Answers a pattern's `via`. */
  isVia(where: string, test: (frame: Frame) => boolean): boolean {
    if (this.frames.some(test)) return true;
    this.requireWhole(where, "which does not match");
    return false;
  }

  private requireWhole(where: string, why: string): void {
    if (!this.capture().topOnly) return;
    refuse(
      where,
      `cannot tell, because the browser gave only one frame of a call, ${why}: ` +
        `${this.text.trim()}. Match such calls by their message, or use this pattern in Chromium alone.`,
    );
  }

  private get stack(): readonly CallSite[] | string {
    return (this.cachedStack ??= readTrace(this.capture()));
  }

  /** Maps only the frames whose file passes the test before mapping too. */
  private firstCaller(accepts: (file: string) => boolean): Frame | undefined {
    const { stack } = this;
    if (typeof stack === "string") return this.callers.find(({ file }) => accepts(file));
    for (let index = 0; index < stack.length; index++) {
      if (!accepts(stack[index]!.getFileName() ?? "")) continue;
      const { frame } = place(stack[index]!, stack[index + 1]);
      if (frame && accepts(frame.file) && isCaller(frame)) return frame;
    }
    return undefined;
  }
}

/** The stack from the nearest project frame down, or all of it where there is none. */
export function projectStack({ callers, ownerFrames }: Origin): string {
  // Runners read each frame's file, and a simulated page's address may name a folder.
  const frames = (ownerFrames.length ? ownerFrames : callers).filter(
    ({ file }) => !isSimulatedPage(file),
  );
  const start = frames.findIndex(({ file }) => isProjectFile(file));
  return frames.slice(Math.max(start, 0)).map(frameText).join("\n");
}
