import type { Call } from "../core/call/call";
import { refuseUnreadable } from "../core/call/recording";
import { type CallLog, countOmitted, RECORD_LIMIT } from "../core/call/call-log";
import type { Level } from "../core/call/levels";
import { refuse, show } from "../support/misuse";
import { compilePattern, type Matcher } from "../core/pattern/pattern";
import { plural } from "../support/text";
import { watched } from "../core/scope/watched";
import { listCalls } from "../failure/call-list";
import { missedCalls } from "../failure/missed-calls";
import type { Palette } from "../failure/nearest-miss";
import { paragraphs } from "../failure/paragraphs";
import { IN_TESTS } from "../run/equality";
import { type Subject, subjectOf } from "./subject";

/** What we use of the `this` that Jest and Vitest give a matcher. */
interface MatcherContext {
  isNot?: boolean;
  utils: {
    matcherHint(name: string, received: string, expected: string, options: object): string;
    EXPECTED_COLOR(text: string): string;
    RECEIVED_COLOR(text: string): string;
  };
}

export interface MatcherResult {
  pass: boolean;
  message(): string;
}

/** One use of a matcher: checks what it is asked, and builds its result and message. */
export class Inquiry {
  readonly subject: Subject;
  readonly palette: Palette;
  private readonly context: MatcherContext;

  constructor(
    context: unknown,
    readonly name: string,
    received: unknown,
    /** The only level that the matcher looks at. */
    private readonly level?: Level,
  ) {
    this.context = context as MatcherContext;
    const { utils } = this.context;
    this.palette = {
      expected: (text) => utils.EXPECTED_COLOR(text),
      received: (text) => utils.RECEIVED_COLOR(text),
    };
    this.subject = subjectOf(name, received, level ?? "log");
    for (const ledger of this.subject.ledgers) ledger.fault.raise();
    if (level) this.requireLevel(level);
    if (!this.subject.levels.length) {
      refuse(
        name,
        "nothing is recording the console. Call mockConsole() first, or watchConsole().",
      );
    }
  }

  matcher(pattern: unknown): Matcher {
    const { name, level } = this;
    const matcher = compilePattern(name, pattern, this.subject.dialect ?? IN_TESTS);
    if (level && matcher.levels && !matcher.levels.includes(level)) {
      refuse(
        name,
        `it sees only "${level}", which the pattern rules out. Use toHaveLoggedMatching.`,
      );
    }
    for (const named of matcher.levels ?? []) this.requireLevel(named);
    if (matcher.needsContext && this.subject.lacksContext) {
      refuse(name, "this mock function knows no groups or stacks. Assert on a mockConsole() mock.");
    }
    return matcher;
  }

  matchers(patterns: unknown): Matcher[] {
    if (!Array.isArray(patterns)) {
      refuse(this.name, `patterns must be an array, but is ${show(patterns)}. Write [pattern].`);
    }
    return Array.from(patterns, (pattern) => this.matcher(pattern));
  }

  /** For an answer that a call which we did not see, or did not keep, could change. */
  requireComplete(matcher?: Matcher): void {
    this.requireHearing(matcher);
    this.requireKept(matcher, this.subject.logs);
  }

  requireHearing(matcher?: Matcher): void {
    const deaf = this.levelsFor(matcher).find((level) => this.subject.mayHaveMissed?.(level));
    if (deaf) refuseUnreadable(this.name, deaf);
  }

  requireOrder(): void {
    if (!this.subject.lacksOrder) return;
    refuse(
      this.name,
      "cannot tell the order, because a spy took some of the calls. Use mockConsole() in its place.",
    );
  }

  private levelsFor(matcher: Matcher | undefined): readonly Level[] {
    return this.level ? [this.level] : (matcher?.levels ?? this.subject.levels);
  }

  private requireKept(matcher: Matcher | undefined, logs: readonly CallLog[]): void {
    const omitted = countOmitted(logs, this.levelsFor(matcher));
    if (!omitted) return;
    throw new RangeError(
      `${this.name}: cannot tell, because ${plural(omitted, "call")} came after the first ` +
        `${plural(RECORD_LIMIT, "record")}. Give mockConsole() a pattern for the flood, and ` +
        "check its counts, which have no limit.",
    );
  }

  /**
   * Tells the watch that the test expected these calls; a negated assertion does not. `allOf` is a
   * pattern that should excuse every call that it matches, those past the record limit too.
   */
  excuse(calls: readonly Call[], allOf?: Matcher): void {
    if (this.context.isNot) return;
    const unexpected = watched().current?.().unexpected;
    if (allOf && unexpected) this.requireKept(allOf, [unexpected]);
    for (const { occurrence } of calls) occurrence.excused = true;
  }

  /** Everything that the subject has seen, as lines of a message. */
  listAll(): string[] {
    const { calls, logs, levels } = this.subject;
    const lines = listCalls("call", calls, countOmitted(logs, levels));
    if (lines.length) return [`Logged ${lines[0]}`, ...lines.slice(1)];
    return [`Nothing was logged${levels.length > 5 ? "" : ` on ${levels.join(", ")}`}.`];
  }

  /** The advice for a failure or, where the subject has no calls at all, how it may have missed some. */
  adviceOrCauses(advice: string): string[] {
    const { calls, levels, ledgers } = this.subject;
    // A page is heard from its start, and its matchers have already waited.
    if (calls.length || levels.includes("pageError")) return [advice];
    const isMock = ledgers.length > 0;
    const isOpen = !isMock || ledgers.some(({ restored }) => !restored);
    return missedCalls({ levels, isMock, isOpen });
  }

  result(pass: boolean, argument: string, blocks: () => (readonly string[])[]): MatcherResult {
    const { isNot, utils } = this.context;
    const hint = (): string => utils.matcherHint(this.name, this.subject.name, argument, { isNot });
    return { pass, message: () => paragraphs([hint()], ...blocks(), this.slips) };
  }

  private get slips(): string[] {
    return this.subject.ledgers.flatMap(({ slip }) => slip);
  }

  private requireLevel(level: Level): void {
    const { name, levels } = this.subject;
    if (levels.includes(level)) return;
    refuse(
      this.name,
      `${name === "console" ? "nothing records" : `${name} does not record`} "${level}". ` +
        `Record it with mockConsole("${level}") before the code runs, and assert on that.` +
        this.slips.map((slip) => `\n${slip}`).join(""),
    );
  }
}
