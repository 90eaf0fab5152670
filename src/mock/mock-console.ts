import type { ConsoleCall } from "../core/call/call";
import { makeDisposable } from "../support/disposable";
import { isThenable } from "../support/kinds";
import { checkOptions, MILLISECONDS, refuse, show } from "../support/misuse";
import { Origin } from "../core/call/origin";
import type { Method } from "../core/intercept/patch";
import { compilePattern, type Pattern } from "../core/pattern/pattern";
import { errorAt } from "../support/error";
import { IN_TESTS } from "../run/equality";
import { currentScope } from "../run/runner";
import { type Check, type Counts, expectationOf } from "./expectation";
import { explainMock } from "./failure-text";
import { Mock } from "./mock";
import { type KnownMock, mocks } from "./registry";
import {
  type JestObject,
  type Levels,
  type MockOptions,
  parseSettings,
  type Patterns,
} from "./settings";
import { transcript } from "./transcript";

/** Puts the console back. */
export type RestoreConsole = () => void;

interface WaitOptions {
  /** How long to wait, in milliseconds of real time. Default: 1000. */
  timeout?: number;
}

const DEFAULT_TIMEOUT = 1000;

function callerOf(running: object): Origin {
  const origin = new Origin(running);
  origin.capture();
  return origin;
}

function mockOf(handle: object): KnownMock {
  const mock = mocks().owners.get(handle)?.mock;
  return (
    mock ?? refuse("MockConsole", "a method was called without its mock. Write mock.method().")
  );
}

function assertMeets(
  { recording }: KnownMock,
  origin: Origin,
  check?: Check,
  count?: number,
): void {
  const expectation = expectationOf("assertExpected", check, count, recording.matchers.length);
  if (recording.meets("assertExpected", expectation)) return;
  const report = explainMock(recording.snapshot(), expectation);
  throw errorAt(`The console was not used as expected.\n\n${report}`, origin.text);
}

function start(
  handle: object,
  creator: object,
  ...args: [where: string, Levels | undefined, Patterns | undefined, MockOptions | undefined]
): void {
  const settings = parseSettings(...args);
  const madeAt = settings.verify ? callerOf(creator) : undefined;
  const mock: Mock = new Mock(args[0], settings, madeAt && (() => assertMeets(mock, madeAt)));
  mocks().owners.set(handle, { mock });
  makeDisposable(handle, () => mock.restore());
}

/**
 * Replaces console methods with spies. Calls that match a pattern are swallowed; others print.
 *
 * @example
 * const mock = new MockConsole("error", [/Failed prop type/]);
 * render(<Avatar size="huge" />);
 * expect(mock).toHaveLoggedAsExpected();
 * mock.restore();
 */
export class MockConsole {
  /** Restores the console at the end of a `using` block. */
  declare readonly [Symbol.dispose]: () => void;

  /**
   * @param levels One level, a list, `"all"`, or implementations by level. Default: `"error"`.
   * @param patterns The calls to swallow. Default: every call.
   * @param options See {@link MockOptions}.
   */
  constructor(levels?: Levels, patterns?: Patterns, options?: MockOptions) {
    start(this, new.target, "MockConsole", levels ?? "error", patterns, options);
  }

  /**
   * How the calls so far compare with the patterns. Each read gives the numbers of that moment.
   *
   * @example
   * mock.counts; // { matches: 2, handled: 2, unhandled: 1, errors: 3 }
   */
  get counts(): Counts {
    return mockOf(this).recording.readable("counts").counts;
  }

  /** The calls on all mocked levels, in order, up to 10,000. The array grows until `clear()`. */
  get calls(): readonly ConsoleCall[] {
    return mockOf(this).recording.readable("calls").log.records;
  }

  /** The calls that no pattern matched. The array grows until `clear()`. */
  get unhandledCalls(): readonly ConsoleCall[] {
    return mockOf(this).recording.readable("unhandledCalls").unhandledLog.records;
  }

  /** One `level: message` entry per call, for snapshots. */
  get text(): string {
    return transcript(mockOf(this).recording.readable("text").log);
  }

  /**
   * Whether each pattern matched one call and nothing else was logged, or else whether one count
   * is as given. If the test fails after a false, its failure says why.
   *
   * @example
   * mock.expected();
   * mock.expected("handled", 3);
   */
  expected(check?: Check, count?: number): boolean {
    const { recording } = mockOf(this);
    const expectation = expectationOf("expected", check, count, recording.matchers.length);
    const met = recording.meets("expected", expectation);
    const notes = currentScope()?.failureNotes;
    // A test that polls gets false before it gets true.
    const key = `mock ${recording.id} ${check} ${count}`;
    notes?.delete(key);
    if (met || !notes) return met;
    // eslint-disable-next-line @typescript-eslint/unbound-method -- marks a stack frame
    const origin = callerOf(MockConsole.prototype.expected);
    const state = recording.snapshot();
    notes.set(key, () =>
      errorAt(`expected() returned false.\n\n${explainMock(state, expectation)}`, origin.text),
    );
    return false;
  }

  /** Throws a report where `expected` is false. Needs no particular runner. */
  assertExpected(check?: Check, count?: number): void {
    // eslint-disable-next-line @typescript-eslint/unbound-method -- marks a stack frame
    const origin = callerOf(MockConsole.prototype.assertExpected);
    assertMeets(mockOf(this), origin, check, count);
  }

  /**
   * Resolves with the first matching call, past or future. The timeout, 1000 ms unless given,
   * runs in real time even under fake timers.
   *
   * @example
   * const call = await mock.waitFor("connection lost", { timeout: 200 });
   */
  waitFor(pattern: Pattern, options: WaitOptions = {}): Promise<ConsoleCall> {
    const { recording, waiting } = mockOf(this);
    const matcher = compilePattern("waitFor", pattern, IN_TESTS);
    checkOptions("waitFor", options, { timeout: MILLISECONDS });
    const absent = matcher.levels?.find((level) => !recording.levels.includes(level));
    if (absent) refuse("waitFor", `this mock does not record "${absent}". Add it to its levels.`);
    // eslint-disable-next-line @typescript-eslint/unbound-method -- marks a stack frame
    const origin = callerOf(MockConsole.prototype.waitFor);
    return waiting.wait(matcher, options.timeout ?? DEFAULT_TIMEOUT, origin);
  }

  /**
   * Runs the callback, restores the mock when it returns or its promise settles, and gives its
   * result. With `verify`, the mock is then checked, unless the callback threw.
   *
   * @example
   * mockConsole("warn", ["is deprecated"], { verify: true }).during(() => render(<Old />));
   */
  during<T>(callback: () => T): T extends PromiseLike<infer Value> ? Promise<Value> : T;
  during(callback: () => unknown): unknown {
    const mock = mockOf(this);
    const finish = (result: unknown): unknown => {
      mock.restore();
      return result;
    };
    const fail = (error: unknown): never => {
      mock.restore({ check: false });
      throw error;
    };
    let result: unknown;
    try {
      if (mock.recording.restored) refuse("during", "this mock has been restored. Make a new one.");
      if (typeof callback !== "function") {
        refuse("during", `${show(callback)} is not a function. Write during(() => work()).`);
      }
      result = callback();
    } catch (error) {
      fail(error);
    }
    return isThenable(result) ? Promise.resolve(result).then(finish, fail) : finish(result);
  }

  /** Forgets the calls so far, in the spies too. */
  clear(): void {
    mockOf(this).clear();
  }

  /** Puts the console back. It may be repeated, and the records stay readable. */
  restore(): void {
    mockOf(this).restore();
  }
}

/**
 * Mocks the console, and returns a restore function that has every member of `MockConsole`.
 *
 * @param levels One level, a list, `"all"`, or implementations by level. Default: log, warn, error,
 * and the matchers see the other levels too.
 * @param patterns The calls to swallow; others print. Default: every call. The `jest` object, which
 * jest-mock-console took here, is accepted and ignored.
 * @param options See {@link MockOptions}.
 * @example
 * const restore = mockConsole("error", [/Failed prop type/]);
 * render(<Avatar size="huge" />);
 * expect(console).toHaveLoggedAsExpected();
 * restore();
 */
export function mockConsole(
  levels?: Levels,
  patterns?: Patterns | JestObject,
  options?: MockOptions,
): RestoreConsole & MockConsole {
  const handle = (() => mockOf(handle).restore()) as RestoreConsole & MockConsole;
  start(handle, mockConsole, "mockConsole", levels, patterns as Patterns | undefined, options);

  const members = Object.getOwnPropertyDescriptors<object>(MockConsole.prototype);
  for (const [name, member] of Object.entries(members)) {
    if (name === "constructor") continue;
    // Bound, so that `const { restore } = mockConsole()` works.
    if (member.value) member.value = (member.value as Method).bind(handle);
    Object.defineProperty(handle, name, member);
  }
  return handle;
}
