import type { Call, Occurrence } from "../core/call/call";
import { CallLog, countOmitted } from "../core/call/call-log";
import { Fault } from "../core/scope/fault";
import { currentTest } from "../core/scope/scope";
import { watched } from "../core/scope/watched";
import type { Level } from "../core/call/levels";
import type { Matcher } from "../core/pattern/pattern";
import { type Recording, refuseUnreadable } from "../core/call/recording";
import { shared } from "../support/shared";
import { type Counts, type Expectation, wrongCounts } from "./expectation";
import type { MockState } from "./failure-text";
import type { Settings } from "./settings";
import { StreamWrites } from "./stream-writes";

const made = shared("mocks made", () => ({ count: 0 }));

/** A mock's calls: which patterns they matched, and how often. */
export class MockRecording implements Recording {
  readonly name = "mock";
  readonly id = ++made().count;
  readonly log = new CallLog();
  readonly fault = new Fault();
  /** The kept calls that no pattern matched. */
  readonly unhandledLog = new CallLog();
  /** The levels that it leaves alone, but follows for the matchers, and their calls. */
  readonly otherLevels = new Set<Level>();
  readonly otherLog = new CallLog();
  readonly matchers: readonly Matcher[];
  restored = false;
  readonly streams = new StreamWrites();
  mayHaveMissed: (level: Level) => boolean = () => false;
  private readonly matched = new Set<Matcher>();
  private readonly firsts = new Map<string, Occurrence | undefined>();
  private matches = 0;
  private handled = 0;
  private unhandled = 0;

  constructor(
    readonly levels: readonly Level[],
    readonly settings: Settings,
  ) {
    this.matchers = settings.matchers;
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

  /** Refuses to give out records that are empty, on some level, because the mock lost its place. */
  readable(where: string): this {
    const test = currentTest();
    const isNews = ({ occurrence }: Call): boolean => !test || occurrence.test === test;
    const hasNews = (level: Level): boolean =>
      this.log.calls.some((call) => call.level === level && isNews(call));
    const lost = this.levels.find((level) => this.mayHaveMissed(level) && !hasNews(level));
    if (lost && !(this.restored && this.log.calls.length)) refuseUnreadable(where, lost);
    return this;
  }

  /** All that a failure's text needs, as of now. */
  snapshot(): MockState {
    const { name, levels, log, otherLog, counts, unmatched } = this;
    const watchLogs = watched().current?.().logs ?? [];
    return {
      name,
      levels,
      calls: [...log.calls],
      omitted: countOmitted([log]),
      everywhere: [otherLog, ...watchLogs].flatMap(({ calls }) => calls),
      isMock: true,
      isOpen: !this.restored,
      displaced: levels.find(this.mayHaveMissed),
      written: this.streams.written,
      counts,
      unmatched,
      unhandledCalls: [...this.unhandledLog.calls],
      hasPatterns: !this.settings.swallowsAll,
    };
  }

  meets(where: string, expectation: Expectation): boolean {
    this.fault.raise();
    const displaced = this.levels.find(this.mayHaveMissed);
    if (displaced) refuseUnreadable(where, displaced);
    if (expectation.everyPattern && this.unmatched.length) return false;
    return wrongCounts(expectation, this.counts).length === 0;
  }

  clear(): void {
    this.log.clear();
    this.otherLog.clear();
    this.matched.clear();
    this.firsts.clear();
    this.unhandledLog.clear();
    this.matches = this.handled = this.unhandled = 0;
  }
}
