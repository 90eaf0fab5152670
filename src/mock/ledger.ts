import type { Call, Occurrence } from "../core/call/call";
import { CallLog } from "../core/call/call-log";
import { Fault } from "../core/scope/fault";
import type { Level } from "../core/call/levels";
import type { Matcher } from "../core/pattern/pattern";
import { type Recording, refuseUnreadable } from "../core/call/recording";
import { type Counts, type Expectation, wrongCounts } from "./expectation";
import type { Settings } from "./settings";

/** A mock's account of its calls: which patterns they matched, and how often. */
export class Ledger implements Recording {
  readonly name = "mock";
  readonly log = new CallLog();
  readonly fault = new Fault();
  /** The kept calls that no pattern matched. */
  readonly unhandledLog = new CallLog();
  readonly matchers: readonly Matcher[];
  restored = false;
  mayHaveMissed: (level: Level) => boolean = () => false;
  private readonly matched = new Set<Matcher>();
  private readonly firsts = new Map<string, Occurrence | undefined>();
  private everMatched = false;
  private matches = 0;
  private handled = 0;
  private unhandled = 0;

  constructor(
    readonly levels: readonly Level[],
    readonly settings: Settings,
  ) {
    this.matchers = settings.matchers;
  }

  /** The lines to show where a level was passed in the place of a pattern. */
  get slip(): string[] {
    const { levelAsPattern } = this.settings;
    return levelAsPattern && !this.everMatched ? [levelAsPattern] : [];
  }

  get counts(): Counts {
    const { matches, handled, unhandled } = this;
    return { matches, handled, unhandled, errors: handled + unhandled };
  }

  get unmatched(): Matcher[] {
    return this.matchers.filter((matcher) => !this.matched.has(matcher));
  }

  /** Returns whether the call is handled. */
  enter(call: Call): boolean {
    const hits = this.matchers.filter((matcher) => this.fault.attempt(() => matcher.matches(call)));
    this.everMatched ||= hits.length > 0;
    const key = this.settings.ignoreRepeats ? `${call.level} ${call.message}` : undefined;
    if (key !== undefined && this.firsts.has(key)) {
      call.occurrence.repeats = this.firsts.get(key);
      return hits.length > 0;
    }

    const kept = this.log.add(call);
    if (key !== undefined) this.firsts.set(key, kept ? call.occurrence : undefined);
    for (const matcher of hits) this.matched.add(matcher);
    this.matches += hits.length;
    if (hits.length) this.handled++;
    else this.unhandled++;
    if (kept && !hits.length) this.unhandledLog.add(call);
    return hits.length > 0;
  }

  meets(where: string, expectation: Expectation): boolean {
    this.fault.raise();
    const deaf = this.levels.find(this.mayHaveMissed);
    if (deaf) refuseUnreadable(where, deaf);
    if (expectation.everyPattern && this.unmatched.length) return false;
    return wrongCounts(expectation, this.counts).length === 0;
  }

  clear(): void {
    this.log.clear();
    this.matched.clear();
    this.firsts.clear();
    this.unhandledLog.clear();
    this.matches = this.handled = this.unhandled = 0;
  }
}
