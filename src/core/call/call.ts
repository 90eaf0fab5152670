import { formatCall, standIn, withoutAssertHeading } from "./format";
import { withoutErrorFrames } from "./frame-lines";
import { isSilentLevel, type Level } from "./levels";
import type { Location, Origin } from "./origin";
import type { Method } from "../intercept/patch";
import type { Test } from "../scope/scope";
import { shared } from "../../support/shared";
import { indent, withoutColours } from "../../support/text";

/** The record of one console call. */
export interface ConsoleCall {
  /** The method that was called. */
  readonly level: Level;
  /** The arguments as passed, by reference. */
  readonly args: readonly unknown[];
  /** What the console would print, as of the call, without colour codes. */
  readonly message: string;
  /** The stack from the caller down. */
  readonly origin: string;
  /** The nearest frame in the project's own code, source-mapped. */
  readonly location?: Location;
  /** The labels of the open `console.group` calls, outermost first. */
  readonly groups: readonly string[];
}

/** A group or timer. Its closing call means nothing to a console that never saw it open. */
export interface Span {
  delivered: boolean;
}

/** Hides what the routes on one object redact. */
export interface Redaction {
  /** The call itself where it holds no match. */
  call(call: Call): Call;
}

/** What stays the same about a user's call while mocks, routes and the watch pass it along. */
export interface Occurrence {
  readonly order: number;
  readonly origin: Origin;
  readonly test: Test | undefined;
  /** The function that the user called. */
  readonly entry?: Method;
  /** What was in force for the call's target when the call was made. */
  readonly redaction?: Redaction;
  groups: readonly string[];
  /** The address of the page that made the call, where a test drives one. */
  page?: string;
  /** A browser's call as baselines of formats 1 and 2 may hold it. Only their lines ask for it. */
  formerText?: string;
  /** What lay too deep in its arguments to print. Only its shape asks for it. */
  unprinted?: string;
  opens?: Span;
  closes?: Span;
  /** A mock handled it or a matcher matched it, so the watch lets it go. */
  excused?: boolean;
  /** One of the watch's rules lets it go. Matchers still see it. */
  excusedByRule?: boolean;
  /** The earlier occurrence that stands for this one, under `ignoreRepeats`. */
  repeats?: Occurrence;
  /** A mute of the user's own took it. */
  muted?: boolean;
  /** A test's own spy on the method, or its stub on a stream, saw it. A mock would hide it from those. */
  readByStub?: boolean;
  printedLive?: boolean;
}

const counter = shared("order", () => ({ last: 0 }));
const NO_GROUPS: readonly string[] = Object.freeze([]);

/** The order of the latest call. */
export const lastOrder = (): number => counter().last;

/**
 * By target, and empty until a route redacts. That of the global console is also under `globalThis`,
 * since a setup file may put a copy in its place.
 */
export const redactions = shared("redactions", (): { of?: WeakMap<object, Redaction> } => ({}));

/** `target` is the object whose method was called, and by default the global console. */
export function occur(origin: Origin, test?: Test, entry?: Method, target?: object): Occurrence {
  const { of } = redactions();
  const redaction =
    of &&
    (of.get(target ?? console) ??
      ((target ?? console) === console ? of.get(globalThis) : undefined));
  return { order: ++counter().last, origin, test, entry, redaction, groups: NO_GROUPS };
}

const isMutable = (value: unknown): boolean =>
  typeof value === "object" ? value !== null : typeof value === "function";

/** Its texts are redacted, wherever the route lies among the layers. `args` and `rawText` are not. */
export class Call {
  /** Whether formatting failed, so that the text is a stand-in. */
  garbled = false;
  private cachedRedacted: Call | undefined;
  private cachedUnredacted: Call | undefined;
  private cachedMessage: string | undefined;
  private cachedWithoutFrames: string | undefined;
  private cachedRecord: ConsoleCall | undefined;

  constructor(
    readonly level: Level,
    readonly args: readonly unknown[],
    readonly occurrence: Occurrence,
    private cachedText?: string,
  ) {}

  /** Whether a console prints nothing for it: a passing `assert`, `groupEnd`, `time` and so on. */
  get silent(): boolean {
    return this.level === "assert" ? Boolean(this.args[0]) : isSilentLevel(this.level);
  }

  /** Whether its text comes from a counter or timer, and cannot be made from the arguments. */
  get stateful(): boolean {
    return this.level === "count" || this.level === "timeLog" || this.level === "timeEnd";
  }

  get rawText(): string {
    return (this.cachedText ??= this.format());
  }

  /** The call whose arguments may be shown or handed on. */
  get redacted(): Call {
    const { redaction } = this.occurrence;
    return redaction ? (this.cachedRedacted ??= redaction.call(this)) : this;
  }

  /** The call with its secrets in its texts, to be judged and never shown. */
  get unredacted(): Call {
    const { level, args, occurrence, cachedText } = this;
    if (!occurrence.redaction) return this;
    const bare = { ...occurrence, redaction: undefined };
    return (this.cachedUnredacted ??= new Call(level, args, bare, cachedText));
  }

  /** What the console would print, with the colour codes that the arguments bring. */
  get text(): string {
    return this.redacted.rawText;
  }

  get message(): string {
    return (this.cachedMessage ??= withoutColours(this.text));
  }

  /** What patterns are tested on: the names and numbers in a stack are not what an Error says. */
  get messageWithoutFrames(): string {
    return (this.cachedWithoutFrames ??= withoutErrorFrames(this.message));
  }

  /** The text as a console lays it out: inside its groups and, for `trace`, above its stack. */
  get laidOut(): string {
    const { groups, origin } = this.occurrence;
    const text = this.level === "trace" ? `${this.text}\n${origin.text}` : this.text;
    return indent(text, "  ".repeat(groups.length));
  }

  /** The form that users see. */
  get record(): ConsoleCall {
    const { occurrence } = this;
    const { origin } = occurrence;
    return (this.cachedRecord ??= {
      level: this.level,
      args: this.args,
      message: this.message,
      get origin() {
        return origin.text;
      },
      get location() {
        return origin.location;
      },
      get groups() {
        return occurrence.groups;
      },
    });
  }

  /** Fixes all that could change once the console call has returned. */
  retain(): this {
    this.occurrence.origin.capture();
    if (this.args.some(isMutable)) void [this.rawText, this.text];
    return this;
  }

  /** The same occurrence with other arguments. */
  with(args: readonly unknown[], level: Level = this.level, text?: string): Call {
    return new Call(level, args, this.occurrence, text);
  }

  /** The same occurrence with one string in place of its arguments. */
  withText(text: string): Call {
    if (this.level === "assert") {
      return this.with([false, withoutAssertHeading(text)]);
    }
    return this.with([this.level === "trace" ? text.replace(/^Trace:? ?/, "") : text]);
  }

  /** A copy to keep for long. The test may need its arguments to be collected. */
  withoutArgs(): Call {
    return this.with([], this.level, this.message);
  }

  hasArgs(args: readonly unknown[]): boolean {
    return args.length === this.args.length && args.every((arg, i) => Object.is(arg, this.args[i]));
  }

  private format(): string {
    if (this.silent) return "";
    try {
      return formatCall(this.level, this.args);
    } catch {
      this.garbled = true;
      return standIn(this.args);
    }
  }
}

export const isExcused = ({ occurrence }: Call): boolean =>
  Boolean((occurrence.repeats ?? occurrence).excused);

export function inOrder(calls: Iterable<Call>): Call[] {
  return [...calls].sort((a, b) => a.occurrence.order - b.occurrence.order);
}
