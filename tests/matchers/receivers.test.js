const { matchers, MockConsole, mockConsole } = require("../../src/entries");
const { createMemoryConsole } = require("../../src/entries/route");
const { refusal } = require("../support/messages");
const { useTerminal } = require("../support/terminal");

expect.extend(matchers);
useTerminal();

describe.each(
  [
    ["a MockConsole", (level) => [new MockConsole(level), console[level]]],
    ["the result of mockConsole", (level) => [mockConsole(level), console[level]]],
    ["console", (level) => (mockConsole(level), [console, console[level]])],
    ["our spy", (level) => (mockConsole(level), [console[level], console[level]])],
    ["a spyOn spy", (level) => [jest.spyOn(console, level), console[level]]],
    ["a bare mock function", () => Array(2).fill(jest.fn())],
    ["a memory console", (level, memory = createMemoryConsole()) => [memory, memory[level]]],
  ].map(([name, make]) => [name, (level) => make(level)]),
)("on %s", (_, make) => {
  test("the matchers see the formatted calls", () => {
    const [receiver, warn] = make("warn");
    expect(receiver).toHaveLoggedNothing();
    expect(receiver).toHaveLoggedExactly([]);
    warn("try %d", 1);
    warn("try %d", 2);
    warn("done");
    expect(receiver).not.toHaveLoggedNothing();
    expect(receiver).toHaveLoggedMatching("try 2");
    expect(receiver).not.toHaveLoggedMatching("try 3");
    expect(receiver).toHaveWarnedMatching(/^try/, { times: 2 });
    expect(receiver).not.toHaveWarnedMatching(/^try/, { times: 1 });
    expect(receiver).not.toHaveWarnedMatching(/^try/, { times: 3 });
    expect(receiver).toHaveLoggedMatching("never", { times: 0 });
    expect(receiver).toHaveLoggedInOrder(["try 1", "done"]);
    expect(receiver).not.toHaveLoggedInOrder(["done", "try"]);
    expect(receiver).not.toHaveLoggedInOrder(["done", "done"]);
    expect(receiver).toHaveLoggedExactly(["1", "2", "done"]);
    expect(receiver).not.toHaveLoggedExactly(["1", "2"]);
    expect(receiver).not.toHaveLoggedExactly(["1", "2", "done", "more"]);
    expect(receiver).not.toHaveLoggedExactly(["2", "1", "done"]);
  });

  test("toHaveErroredMatching sees errors", () => {
    const [receiver, error] = make("error");
    error(new Error("boom"));
    expect(receiver).toHaveErroredMatching("boom");
  });
});

test("a level's matcher looks only at that level", () => {
  const mock = mockConsole();
  console.log("x");
  expect(mock).not.toHaveWarnedMatching("x");
  expect(mock).not.toHaveErroredMatching({ level: ["log", "error"] });
  expect(console.warn).toHaveLoggedNothing();
});

test("console merges the active mocks in order, each call once", () => {
  mockConsole("info").restore();
  mockConsole(["warn", "log"]);
  mockConsole("log", [], { ignoreRepeats: true });
  console.log("a");
  console.warn("b");
  console.log("a");
  console.log("c");
  expect(console).toHaveLoggedExactly(["a", "b", "c"]);
});

test("toHaveLoggedAsExpected asks the mock behind its receiver, and on console every mock", () => {
  const errors = mockConsole("error", ["a"]);
  mockConsole("warn", ["b"]);
  console.warn("b");
  expect(console.warn).toHaveLoggedAsExpected();
  expect(console).not.toHaveLoggedAsExpected();
  console.error("a");
  expect(console).toHaveLoggedAsExpected();
  expect(errors).toHaveLoggedAsExpected("handled", 1);
  expect(errors).not.toHaveLoggedAsExpected("handled", 2);
});

test("our spy keeps its calls' origins and old values, and follows mockClear", () => {
  mockConsole(["log", "assert"]);
  const state = { n: 1 };
  console.log(state);
  console.log.mockClear();
  for (state.n = 2; state.n < 4; state.n++) console.log(state);
  console.log(state, "more");
  console.assert(true);
  expect(console.log).toHaveLoggedExactly([{ message: "n: 2", from: __filename }, "n: 3", "more"]);
  expect(console.assert).toHaveLoggedNothing();
});

test("console keeps the order of calls that different mocks took", () => {
  mockConsole("warn");
  mockConsole("log");
  console.log("a");
  console.warn("b");
  console.log("c");
  expect(console).toHaveLoggedExactly(["a", "b", "c"]);
});

test("a predicate's error in a mock is raised by a matcher", () => {
  mockConsole("log", [() => null.x]);
  console.log("x");
  expect(() => expect(console).toHaveLoggedMatching("x")).toThrow("Cannot read properties of null");
});

describe.each([
  ["plain", (received) => expect(received)],
  ["negated", (received) => expect(received).not],
])("misuse throws when %s", (_, assert) => {
  const called = jest.fn();
  beforeEach(() => void called("x"));

  test.each([
    [
      "toHaveLoggedMatching",
      () => "text",
      ["x"],
      'expect() was given "text". Give it console, a mock from mockConsole() or new MockConsole(), a mock function or a memory console.',
    ],
    ["toHaveLoggedNothing", () => undefined, [], "expect() was given undefined."],
    ["toHaveLoggedNothing", () => console.log, [], "expect() was given a function."],
    [
      "toHaveLoggedNothing",
      () => console,
      [],
      "nothing is recording the console. Call mockConsole() first, or watchConsole().",
    ],
    [
      "toHaveErroredMatching",
      () => console,
      ["x"],
      'nothing records "error". Record it with mockConsole("error") before the code runs, and assert on that.',
    ],
    ["toHaveErroredMatching", () => mockConsole("warn"), ["x"], 'mock does not record "error".'],
    [
      "toHaveWarnedMatching",
      () => jest.spyOn(console, "log"),
      ["x"],
      'console.log does not record "warn".',
    ],
    [
      "toHaveLoggedMatching",
      () => called,
      [{ level: "warn" }],
      'mockFunction does not record "warn".',
    ],
    [
      "toHaveLoggedMatching",
      () => mockConsole("all"),
      [{ level: ["log", "time"] }],
      'mock does not record "time".',
    ],
    [
      "toHaveLoggedMatching",
      () => createMemoryConsole(),
      [{ level: "stdout" }],
      'memoryConsole does not record "stdout".',
    ],
    [
      "toHaveWarnedMatching",
      mockConsole,
      [{ level: "log" }],
      'it sees only "warn", which the pattern rules out. Use toHaveLoggedMatching.',
    ],
    ["toHaveLoggedMatching", mockConsole, [], "undefined is not a pattern."],
    [
      "toHaveLoggedMatching",
      mockConsole,
      ["x", { times: -1 }],
      "times must be a whole number, 0 or more, but is -1.",
    ],
    [
      "toHaveLoggedMatching",
      mockConsole,
      ["x", 2],
      "expected an object with any of times, but got 2.",
    ],
    [
      "toHaveLoggedMatching",
      () => called,
      [{ from: "a" }],
      "this mock function knows no groups or stacks. Assert on a mockConsole() mock.",
    ],
    ["toHaveLoggedMatching", () => called, [{ via: "a" }], "this mock function knows no groups"],
    ["toHaveLoggedMatching", () => called, [{ group: "a" }], "this mock function knows no groups"],
    [
      "toHaveLoggedInOrder",
      mockConsole,
      ["x"],
      'patterns must be an array, but is "x". Write [pattern].',
    ],
    [
      "toHaveLoggedInOrder",
      mockConsole,
      [[]],
      "[] is in order whatever was logged. For no calls, use toHaveLoggedNothing.",
    ],
    ["toHaveLoggedExactly", mockConsole, [["x", 1]], "1 is not a pattern."],
    [
      "toHaveLoggedNothing",
      mockConsole,
      ["x"],
      'it takes no argument, but got "x". Use .not.toHaveLoggedMatching.',
    ],
    [
      "toHaveLoggedAsExpected",
      () => called,
      [],
      "mockFunction has no expected patterns. Give them with mockConsole(level, patterns).",
    ],
    ["toHaveLoggedAsExpected", createMemoryConsole, [], "memoryConsole has no expected patterns."],
    [
      "toHaveLoggedAsExpected",
      mockConsole,
      ["handle"],
      '"handle" is not a check. Did you mean "handled"?',
    ],
  ])("%s, case %#", (name, make, args, message) => {
    expect(refusal(() => assert(make())[name](...args))).toContain(`${name}: ${message}`);
  });
});
