import { Call, inOrder, occur } from "../core/call/call";
import type { CallLog } from "../core/call/call-log";
import { CONSOLE_LEVELS, type Level } from "../core/call/levels";
import { groupBy } from "../support/maps";
import { refuse, show } from "../support/misuse";
import { Origin } from "../core/call/origin";
import { recordings } from "../core/call/recording";
import type { Dialect } from "../core/pattern/pattern";
import { currentTest } from "../core/scope/scope";
import { isSpy, type Spy } from "../core/intercept/spy";
import { watched } from "../core/scope/watched";
import type { MockRecording } from "../mock/mock-recording";
import { ON_PAGES } from "../run/equality";
import { currentRunner } from "../run/runner";
import { mocks } from "../mock/registry";

/** What a matcher was given, in one shape. */
export interface Subject {
  readonly name: string;
  readonly levels: readonly Level[];
  readonly calls: readonly Call[];
  /** The logs that may have left calls out. */
  readonly logs: readonly CallLog[];
  /** The mocks behind it. */
  readonly mocked: readonly MockRecording[];
  /** Whether some calls are known by their arguments alone. */
  readonly lacksContext?: boolean;
  readonly dialect?: Dialect;
  /** Whether some calls were read from a spy's record, and so have no place among the others. */
  readonly lacksOrder?: boolean;
  /** Whether calls on this level may have gone elsewhere. */
  readonly mayHaveMissed?: (level: Level) => boolean;
}

function fromMock(recording: MockRecording): Subject {
  const { name, levels, otherLevels, log, otherLog, mayHaveMissed } = recording;
  return {
    name,
    levels: [...levels, ...otherLevels],
    calls: inOrder([...log.calls, ...otherLog.calls]),
    logs: [log, otherLog],
    mocked: [recording],
    mayHaveMissed,
  };
}

export function fromConsole(from = { watch: true, mocks: true }): Subject {
  const test = currentTest();
  const active = [...mocks().active].filter((mock) => from.mocks && mock.serves(test));
  const watch = from.watch ? watched().current?.() : undefined;
  watch?.fault.raise();
  const watchLogs = watch?.logs ?? [];
  const seen = [
    ...watchLogs.flatMap((log) => log.calls),
    // A mock from `beforeAll` also holds the calls of earlier tests.
    ...active.flatMap(({ recording, test: owner }) =>
      [...recording.log.calls, ...recording.otherLog.calls].filter(
        ({ occurrence }) => owner === test || occurrence.test === test,
      ),
    ),
  ];
  const firsts = seen.filter(({ occurrence }) => !occurrence.repeats);
  const mocked = active.map(({ recording }) => recording);
  const calls = inOrder(new Map(firsts.map((call) => [call.occurrence, call])).values());
  const fromSpies = calls.filter(({ occurrence }) => occurrence.muted && !occurrence.entry);
  const recorders = [...(watch ? [watch] : []), ...mocked.map(fromMock)];
  return {
    name: "console",
    levels: [...new Set(recorders.flatMap(({ levels }) => levels))],
    calls,
    lacksContext: fromSpies.length > 0,
    lacksOrder:
      fromSpies.length > 0 &&
      calls.some(
        (call) =>
          !call.occurrence.muted || call.occurrence.entry || call.level !== fromSpies[0]!.level,
      ),
    mayHaveMissed: (level) =>
      recorders.every((one) => !one.levels.includes(level) || one.mayHaveMissed?.(level)),
    logs: recorders.flatMap(({ logs }) => logs),
    mocked,
  };
}

/** A spy's calls, each as the record that we already have of it where there is one. */
function recordsOf(spy: Spy, level: Level, known: readonly Call[]): Call[] {
  const byFirstArgument = groupBy(known, (call) => call.args[0]);
  // From the end, since `mockClear` drops a spy's earliest calls.
  return spy.mock.calls
    .toReversed()
    .map((args) => {
      const similar = byFirstArgument.get(args[0]) ?? [];
      const index = similar.findLastIndex((call) => call.hasArgs(args));
      return index < 0
        ? new Call(level, args, occur(new Origin("")))
        : similar.splice(index, 1)[0]!;
    })
    .reverse();
}

function fromSpy(spy: Spy, assumedLevel: Level): Subject {
  const owner = mocks().owners.get(spy);
  const onConsole = CONSOLE_LEVELS.find((level) => Reflect.get(console, level) === spy);
  const level = owner?.level ?? onConsole ?? assumedLevel;
  const name = owner || onConsole ? `console.${level}` : "mockFunction";
  const mocked = owner ? [owner.mock.recording] : [];
  const log = owner?.mock.recording.log;
  const known = (log ?? fromConsole()).calls.filter((call) => call.level === level);
  const subject = { name, levels: [level], mocked, mayHaveMissed: mocked[0]?.mayHaveMissed };

  const overflowed = log?.omitted.has(level) && spy.mock.calls.length > known.length;
  if (log && overflowed) return { ...subject, calls: known, logs: [log] };
  const calls = recordsOf(spy, level, known).filter(
    (call) => call.occurrence.entry ?? !call.silent,
  );
  return {
    ...subject,
    calls,
    logs: [],
    lacksContext: calls.some((call) => !call.occurrence.entry),
  };
}

/** `assumedLevel` is for a mock function that is not on the console, and so has no level. */
export function subjectOf(where: string, received: unknown, assumedLevel: Level): Subject {
  const page = currentRunner()?.pageConsole;
  if (received === console) return fromConsole({ watch: !page, mocks: true });
  if (page && received === page.target)
    return {
      ...fromConsole({ watch: true, mocks: false }),
      name: "pageConsole",
      dialect: ON_PAGES,
    };
  if (isSpy(received)) return fromSpy(received, assumedLevel);

  const mock = mocks().owners.get(received as object)?.mock;
  if (mock) return fromMock(mock.recording);
  const recording = recordings().get(received as object);
  if (recording) {
    const { name, levels, log } = recording;
    return { name, levels, calls: log.calls, logs: [log], mocked: [] };
  }
  return refuse(
    where,
    `expect() was given ${show(received)}. Give it console, a mock from mockConsole() or ` +
      "new MockConsole(), a mock function or a memory console.",
  );
}
