const api = require("../../src/entries");
const { refusal } = require("../support/messages");
const { useTerminal } = require("../support/terminal");

const { MockConsole, mockConsole } = api;
const terminal = useTerminal();
const mocked = () =>
  Object.keys(console)
    .filter((key) => jest.isMockFunction(console[key]))
    .sort();

test("the root exports little", () => {
  expect(Object.keys(api).sort()).toEqual(["MockConsole", "default", "matchers", "mockConsole"]);
  expect(api.default).toBe(mockConsole);
});

test.each([
  ["mockConsole()", () => mockConsole(), ["error", "log", "warn"]],
  ["one level", () => mockConsole("info"), ["info"]],
  ["a list", () => mockConsole(["warn", "table", "warn"]), ["table", "warn"]],
  ["implementations", () => mockConsole({ debug() {} }), ["debug"]],
  ["a Jest object", () => mockConsole("log", jest), ["log"]],
  ["new MockConsole()", () => new MockConsole(), ["error"]],
])("%s mocks and swallows its levels", (_, make, levels) => {
  const mock = make();
  expect(mocked()).toEqual(levels);
  for (const level of levels) console[level]("x");
  expect([terminal.stdout, terminal.stderr, mock.counts.handled]).toEqual(["", "", levels.length]);
  mock.restore();
  expect(mocked()).toEqual([]);
});

test('"all" mocks every method, and no stream', () => {
  const methods = Object.keys(console).filter((key) => typeof console[key] === "function");
  mockConsole("all");
  expect(mocked()).toEqual(methods.sort());
  expect(jest.isMockFunction(process.stdout.write)).toBe(false);
});

test("two unexpected calls in a row both print, with all their arguments", () => {
  const mock = mockConsole("error", /expected/);
  console.error("first", 1, { a: 2 });
  console.error("second %s", "x", 3);
  console.error("expected");
  expect(terminal.stderr).toBe("first 1 { a: 2 }\nsecond x 3\n");
  expect(mock.unhandledCalls.map((call) => call.message)).toEqual([
    "first 1 { a: 2 }",
    "second x 3",
  ]);
  expect(console.error).toHaveBeenCalledTimes(3);
});

test("a call that is passed on returns what the method beneath returns", () => {
  console.log = () => "beneath";
  mockConsole("log", []);
  expect(console.log("x")).toBe("beneath");
});

describe("own implementations", () => {
  test("return their values, also after a reset", () => {
    mockConsole({ log: (text) => text.toUpperCase() });
    expect(console.log("a")).toBe("A");
    jest.resetAllMocks();
    expect(console.log("b")).toBe("B");
    expect(console.log).toHaveReturnedWith("B");
  });

  test("do not keep an unhandled call from printing", () => {
    mockConsole({ log: () => "own" }, []);
    expect([console.log("x"), terminal.stdout]).toEqual(["own", "x\n"]);
  });

  test("may be spies, which keep their name", () => {
    const log = jest.fn(() => 1).mockName("mine");
    mockConsole({ log }, []);
    console.log("x");
    expect(console.log.mock.calls).toBe(log.mock.calls);
    expect([log.getMockName(), terminal.stdout]).toEqual(["mine", "x\n"]);
    log.mockReset();
    expect(console.log("y")).toBeUndefined();
  });

  test("may log on another mocked level", () => {
    const mock = mockConsole({ log() {}, error: (text) => console.log(`error was ${text}`) });
    console.error("x");
    expect(mock.text).toBe("error: x\nlog: error was x");
  });
});

describe("the spies", () => {
  test("are the runner's, and resetting them leaves the recording alone", () => {
    const mock = mockConsole("error");
    console.error("a", 1);
    expect(console.error).toHaveBeenLastCalledWith("a", 1);
    expect(console.error.getMockName()).toBe("console.error");
    jest.clearAllMocks();
    expect(console.error).not.toHaveBeenCalled();
    jest.resetAllMocks();
    jest.restoreAllMocks();
    console.error("b");
    expect([mock.text, terminal.stderr]).toEqual(["error: a 1\nerror: b", ""]);
  });

  test("survive spyOn and mockRestore on top", () => {
    const { log } = console;
    const mock = mockConsole("log");
    jest.spyOn(console, "log").mockRestore();
    console.log("x");
    mock.restore();
    expect([mock.text, console.log]).toEqual(["log: x", log]);
  });

  test("take a call over when given an implementation", () => {
    const mock = mockConsole({ log: () => "own" }, []);
    console.log.mockImplementation(() => "later");
    expect([console.log("x"), terminal.stdout, mock.counts.unhandled]).toEqual(["later", "", 1]);
  });
});

test("text has one entry per call, indented by group, with no stack frames", () => {
  const mock = mockConsole("all");
  console.group("load");
  console.warn("two\nlines");
  console.error(new Error("boom"));
  console.groupEnd();
  console.info("took: 5ms");
  expect(mock.text).toBe(
    "group: load\n  warn: two\n  lines\n  error: Error: boom\ninfo: took: 5ms",
  );
});

test("clear forgets calls, counts, repeats and matched patterns", () => {
  const mock = mockConsole("log", ["a"], { ignoreRepeats: true });
  console.log("a");
  console.log("b");
  expect(mock.calls).toHaveLength(2);
  mock.clear();
  expect([mock.calls, mock.unhandledCalls, mock.text]).toEqual([[], [], ""]);
  expect(mock.counts).toEqual({ matches: 0, handled: 0, unhandled: 0, errors: 0 });
  expect(console.log).not.toHaveBeenCalled();
  expect(() => mock.assertExpected()).toThrow("1 pattern never matched");
  console.log("a");
  expect(mock.expected()).toBe(true);
});

test.each([
  ["a call", (mock) => mock()],
  ["a detached restore", ({ restore }) => restore()],
  ["dispose", (mock) => mock[Symbol.dispose]()],
])("%s restores, may be repeated, and leaves the records readable", (_, restore) => {
  const mock = mockConsole("log");
  console.log("x");
  restore(mock);
  const next = mockConsole("log");
  restore(mock);
  console.log("y");
  expect([mock.text, next.text, mock.length]).toEqual(["log: x", "log: y", 0]);
});

test("a MockConsole is disposable", () => {
  new MockConsole()[Symbol.dispose]();
  expect(mocked()).toEqual([]);
});

describe("options", () => {
  test("ignoreRepeats counts an identical call once, wherever it comes", () => {
    const mock = mockConsole(["log", "warn"], ["a"], { ignoreRepeats: true });
    for (const text of "abab") console.log(text);
    console.warn("a");
    expect([mock.text, terminal.stdout]).toEqual(["log: a\nlog: b\nwarn: a", "b\nb\n"]);
    expect(mock.counts).toEqual({ matches: 2, handled: 2, unhandled: 1, errors: 3 });
  });

  test("print prints handled calls too", () => {
    const mock = mockConsole("log", undefined, { print: true });
    console.log("x");
    expect([terminal.stdout, mock.counts.handled]).toEqual(["x\n", 1]);
  });

  test("verify throws once the console is back, only once, from where the mock was made", () => {
    const { log } = console;
    const mock = new MockConsole("log", ["never"], { verify: true });
    expect(() => mock.restore()).toThrow(
      expect.objectContaining({
        stack: expect.stringMatching(/never matched[^]*\n +at .*mock-console\.test/),
      }),
    );
    expect(console.log).toBe(log);
    mock.restore();
  });
});

describe("a predicate", () => {
  const failing = (message) => {
    throw new Error(`bad ${message}`);
  };

  test("that throws does not disturb the call, and its first error is raised at the next check", () => {
    const mock = mockConsole("log", [failing]);
    console.log("a");
    console.log("b");
    expect(terminal.stdout).toBe("a\nb\n");
    expect(() => mock.expected("unhandled", 2)).toThrow("bad a");
    expect(mock.expected("unhandled", 2)).toBe(true);
  });

  test("that throws is raised by restore where there is no runner entry", () => {
    const restore = mockConsole("log", [failing]);
    console.log("a");
    expect(restore).toThrow("bad a");
    expect(mocked()).toEqual([]);
  });

  test("that logs does not recurse", () => {
    const mock = mockConsole("log", [(message) => (console.log(`saw ${message}`), true)]);
    console.log("a");
    expect([mock.text, terminal.stdout]).toEqual(["log: a", "saw a\n"]);
  });
});

test.each([
  [[["error", "warning"]], '"warning" is not a console method. Did you mean "warn"?'],
  [["eror"], '"eror" is not a console method. Did you mean "error"?'],
  [["timelg"], '"timelg" is not a console method. Did you mean "timeLog"?'],
  [[7], "7 is not a console method. Use one of: log, warn, error, info"],
  [[/x/], "the level comes first, and patterns come second."],
  [[{ all() {} }], '"all" is not a console method.'],
  [[{ log: "x" }], 'the implementation of log must be a function, but is "x".'],
  [["log", { spyOn() {} }], '"spyOn" is not a pattern key.'],
  [["log", { fn() {} }], '"fn" is not a pattern key.'],
  [["log", [], { verfy: true }], '"verfy" is not an option. Did you mean "verify"?'],
  [["log", [], { print: 1 }], "print must be true or false, but is 1."],
  [["log", [], true], "expected an object with any of ignoreRepeats, print, verify, but got true."],
])("new MockConsole(...%p) is refused, with nothing patched", (args, message) => {
  const before = { ...console };
  expect(refusal(() => new MockConsole(...args))).toContain(`MockConsole: ${message}`);
  expect({ ...console }).toEqual(before);
});

test("a method without its mock says so", () => {
  const { expected } = new MockConsole();
  expect(refusal(() => expected())).toBe(
    "MockConsole: a method was called without its mock. Write mock.method().",
  );
});

test("patterns in the place of the level are told where they go", () => {
  expect(refusal(() => new MockConsole([/x/]))).toBe(
    'MockConsole: the level comes first, and patterns come second. Write MockConsole("error", [pattern]).',
  );
});

test("text has no frames for an error logged with %o, as React 19 logs it", () => {
  const mock = mockConsole("error");
  console.error("%o", new Error("boom"));
  expect(mock.text).toBe("error: Error: boom {\n  [stack]: 'Error: boom',\n  [message]: 'boom'\n}");
});

test("text keeps a line of prose that starts with at", () => {
  const mock = mockConsole("error");
  console.error("Invalid config:\n  at least one port");
  expect(mock.text).toBe("error: Invalid config:\n  at least one port");
});
