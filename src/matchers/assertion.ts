import type { Call } from "../core/call/call";
import { refuseUnreadable } from "../core/call/recording";
import { type CallLog, countOmitted } from "../core/call/call-log";
import type { Level } from "../core/call/levels";
import { refuse, show } from "../support/misuse";
import { compilePattern, type Matcher } from "../core/pattern/pattern";
import { plural } from "../support/text";
import { watched } from "../core/scope/watched";
import type { Seen } from "../failure/hints";
import type { Palette } from "../failure/nearest-miss";
import { IN_TESTS } from "../run/equality";
import type { Failure } from "./failure-text";
import { fromConsole, type Subject, subjectOf } from "./subject";

const ALARMING: readonly Level[] = [
  "error",
  "warn",
  "assert",
  "pageError",
  "processWarning",
  "stderr",
];

/** What we use of the `this` that Jest and Vitest give a matcher. */
interface MatcherContext {
  isNot?: boolean;
  utils: {
    matcherHint(name: string, received: string, expected: string, options: object): string;
    EXPECTED_COLOR(text: string): string;
    RECEIVED_COLOR(text: string): string;
  };
}

export type FailureText = typeof import("./failure-text");

export interface MatcherResult {
  pass: boolean;
  message(): string;
}

/** One use of a matcher: checks what it is asked, and builds its result and message. */
export class Assertion {
  readonly subject: Subject;
  private readonly context: MatcherContext;

  constructor(
    context: unknown,
    readonly name: string,
    readonly received: unknown,
    private readonly loadText: () => FailureText,
    /** The only level that the matcher looks at. */
    readonly level?: Level,
  ) {
    this.context = context as MatcherContext;
    this.subject = subjectOf(name, received, level ?? "log");
    for (const recording of this.subject.mocked) recording.fault.raise();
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
    this.requireInPlace(matcher);
    this.requireKept(matcher, this.subject.logs);
  }

  requireInPlace(matcher?: Matcher): void {
    const displaced = this.levelsFor(matcher).find((level) => this.subject.mayHaveMissed?.(level));
    if (displaced) refuseUnreadable(this.name, displaced);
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
        `${plural(
          logs.reduce((most, { calls }) => Math.max(most, calls.length), 0),
          "record",
        )}. Give mockConsole() a pattern for the flood, and ` +
        "check its counts, which have no limit.",
    );
  }

  /** Tells the watch that the test expected these calls, each by the pattern that it is under. */
  excuse(matches: readonly (readonly [Matcher, readonly Call[]])[]): void {
    if (this.context.isNot) return;
    const unexpected = watched().current?.().unexpected.calls ?? [];
    const alarming = ALARMING.filter((level) => unexpected.some((call) => call.level === level));
    const isHarmless = ({ level }: Call): boolean => !alarming.includes(level);
    const harmless = this.subject.calls.filter(isHarmless);
    for (const [matcher, hits] of matches) {
      // An assertion on a log line says nothing about an error that has the same words.
      const excusesAll =
        (this.level ?? matcher.levels) || hits.every(isHarmless) || !harmless.some(matcher.matches);
      for (const { occurrence } of excusesAll ? hits : hits.filter(isHarmless)) {
        occurrence.excused = true;
      }
    }
  }

  /** For a pattern that is to excuse every call that it matches. */
  requireAllExcusable(matcher: Matcher): void {
    const unexpected = watched().current?.().unexpected;
    if (unexpected && !this.context.isNot) this.requireKept(matcher, [unexpected]);
  }

  result(
    pass: boolean,
    argument: string,
    explain: (text: FailureText, failure: Failure) => string,
  ): MatcherResult {
    const { isNot, utils } = this.context;
    const palette: Palette = {
      expected: (text) => utils.EXPECTED_COLOR(text),
      received: (text) => utils.RECEIVED_COLOR(text),
    };
    const message = (): string => {
      const heading = utils.matcherHint(this.name, this.subject.name, argument, { isNot });
      return `${heading}\n\n${explain(this.loadText(), { seen: this.seen(), palette, negated: pass })}`;
    };
    return { pass, message };
  }

  private seen(): Seen {
    const { name, levels, calls, logs, mocked } = this.subject;
    return {
      name,
      levels,
      calls,
      omitted: countOmitted(logs, levels),
      everywhere: fromConsole().calls,
      isMock: mocked.length > 0,
      isOpen: !mocked.length || mocked.some(({ restored }) => !restored),
      written: mocked[0]?.streams.written,
    };
  }

  private requireLevel(level: Level): void {
    const { name, levels } = this.subject;
    if (levels.includes(level)) return;
    refuse(
      this.name,
      `${name === "console" ? "nothing records" : `${name} does not record`} "${level}". ` +
        `Record it with mockConsole("${level}") before the code runs, and assert on that.`,
    );
  }
}
