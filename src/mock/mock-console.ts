import type { ConsoleCall } from "../core/call/call";
import { makeDisposable } from "../support/disposable";
import { checkOptions, MILLISECONDS, refuse } from "../support/misuse";
import { Origin } from "../core/call/origin";
import type { Method } from "../core/intercept/patch";
import { compilePattern, type Pattern } from "../core/pattern/pattern";
import { errorAt } from "../support/error";
import { PLAIN } from "../failure/nearest-miss";
import { paragraphs } from "../failure/paragraphs";
import { IN_TESTS } from "../run/equality";
import { type Check, type Counts, expectationOf } from "./expectation";
import { Mock } from "./mock";
import { type KnownMock, mocks } from "./registry";
import { explain } from "./report";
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

function assertMeets({ ledger }: KnownMock, origin: Origin, check?: Check, count?: number): void {
  const expectation = expectationOf("assertExpected", check, count, ledger.matchers.length);
  if (ledger.meets("assertExpected", expectation)) return;
  const report = explain(ledger, expectation, PLAIN);
  const message = paragraphs(["The console was not used as expected."], [report], ledger.slip);
  throw errorAt(message, origin.text);
}

function start(
  handle: object,
  creator: object,
  ...args: [where: string, Levels, Patterns | undefined, MockOptions | undefined]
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
    return mockOf(this).ledger.counts;
  }

  /** The calls on all mocked levels, in order, up to 10,000. The array grows until `clear()`. */
  get calls(): readonly ConsoleCall[] {
    return mockOf(this).ledger.log.records;
  }

  /** The calls that no pattern matched. The array grows until `clear()`. */
  get unhandledCalls(): readonly ConsoleCall[] {
    return mockOf(this).ledger.unhandledLog.records;
  }

  /** One `level: message` entry per call, for snapshots. */
  get text(): string {
    return transcript(mockOf(this).ledger.log);
  }

  /**
   * Whether each pattern matched one call and nothing else was logged, or else whether one count
   * is as given.
   *
   * @example
   * mock.expected();
   * mock.expected("handled", 3);
   */
  expected(check?: Check, count?: number): boolean {
    const { ledger } = mockOf(this);
    const expectation = expectationOf("expected", check, count, ledger.matchers.length);
    return ledger.meets("expected", expectation);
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
    const { ledger, waiting } = mockOf(this);
    const matcher = compilePattern("waitFor", pattern, IN_TESTS);
    checkOptions("waitFor", options, { timeout: MILLISECONDS });
    const absent = matcher.levels?.find((level) => !ledger.levels.includes(level));
    if (absent) refuse("waitFor", `this mock does not record "${absent}". Add it to its levels.`);
    // eslint-disable-next-line @typescript-eslint/unbound-method -- marks a stack frame
    const origin = callerOf(MockConsole.prototype.waitFor);
    return waiting.wait(matcher, options.timeout ?? DEFAULT_TIMEOUT, origin);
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
 * @param levels One level, a list, `"all"`, or implementations by level. Default: log, warn, error.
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
  const chosen = levels ?? ["log", "warn", "error"];
  start(handle, mockConsole, "mockConsole", chosen, patterns as Patterns | undefined, options);

  const members = Object.getOwnPropertyDescriptors<object>(MockConsole.prototype);
  for (const [name, member] of Object.entries(members)) {
    if (name === "constructor") continue;
    // Bound, so that `const { restore } = mockConsole()` works.
    if (member.value) member.value = (member.value as Method).bind(handle);
    Object.defineProperty(handle, name, member);
  }
  return handle;
}
