const { matchers, MockConsole, mockConsole } = require("../../src/entries");
const { platform } = require("../../src/platform/platform");
const { messageOf, refusal } = require("../support/messages");
const { useTerminal } = require("../support/terminal");

expect.extend(matchers);
const terminal = useTerminal();
let notices;
beforeEach(() => void (notices = jest.spyOn(platform, "writeNow").mockImplementation(() => {})));
afterEach(() => jest.restoreAllMocks());

describe("a level in the place of the patterns", () => {
  const OFFER = 'To mock that level too, write mockConsole(["warn", "error"]).';

  test("is still a pattern, and nothing is said where it matches", () => {
    const mock = mockConsole("warn", "error");
    console.warn("an error");
    mock.assertExpected();
    mock.clear();
    mock.restore();
    expect([terminal.stderr, notices.mock.calls]).toEqual(["", []]);
  });

  test("that matched nothing gets one notice when the mock ends", () => {
    const mock = mockConsole("warn", "error");
    mock.restore();
    mock.restore();
    expect(notices.mock.calls).toEqual([[expect.stringContaining(OFFER)]]);
  });

  test("gets none in a list of patterns", () => {
    mockConsole("warn", ["error"]).restore();
    expect(notices).not.toHaveBeenCalled();
  });

  test.each([
    ["assertExpected", (mock) => mock.assertExpected()],
    ["a matcher", (mock) => expect(mock).toHaveLoggedMatching("boom")],
    ["a matcher for that level", () => expect(console).toHaveErroredMatching("boom")],
  ])("is named by the failure of %s", (_, check) => {
    const mock = mockConsole("warn", "error");
    console.error("boom");
    expect(messageOf(() => check(mock))).toContain(OFFER);
    mock.restore();
  });

  test("is refused with the list, where a third follows", () => {
    expect(refusal(() => new MockConsole("log", "warn", "error"))).toBe(
      'MockConsole: several levels go in one list. Write MockConsole(["log", "warn", "error"]).',
    );
  });
});

describe("an asymmetric matcher", () => {
  test.each([
    ["ObjectContaining", expect.objectContaining({ password: 1 })],
    ["ArrayContaining", expect.arrayContaining(["a"])],
    ["ArrayOf", expect.arrayOf(expect.any(String))],
    ["Any", expect.any(Error)],
    ["Any", expect.any(Object)],
    ["NumberCloseTo", expect.closeTo(1)],
  ])("that no string satisfies, such as %s, is refused with args as the fix", (name, matcher) => {
    mockConsole();
    const problem = `this ${name} matcher is tried on text, so it can never match. To match the arguments, write { args: [matcher] }`;
    for (const use of [
      () => expect(console).not.toHaveLoggedMatching(matcher),
      () => expect(console).toHaveErroredMatching({ message: matcher }),
      () => mockConsole("error", [matcher]),
    ]) {
      expect(refusal(use)).toContain(problem);
    }
  });

  test.each([
    expect.any(String),
    expect.anything(),
    expect.not.arrayContaining([1]),
    Object.assign(Object.create(null), { asymmetricMatch: (text) => text === "boom" }),
  ])("that a string may satisfy is tried on the message, case %#", (matcher) => {
    const mock = mockConsole("error", [matcher]);
    console.error("boom");
    expect(mock.counts.handled).toBe(1);
  });

  test("shows with what it was given", () => {
    mockConsole();
    const args = [expect.any(Error), expect.objectContaining({ id: 1 })];
    expect(messageOf(() => expect(console).toHaveErroredMatching({ args }))).toContain(
      "{ args: [Any(Error), ObjectContaining({ id: 1 })] }",
    );
  });
});

test("calls and unhandledCalls that were taken from a mock grow until it is cleared", () => {
  const mock = mockConsole("log", ["a"]);
  const { calls, unhandledCalls } = mock;
  console.log("a");
  console.log("b");
  mock.clear();
  console.log("c");
  const messages = [calls, unhandledCalls, mock.calls].map((list) =>
    list.map((one) => one.message),
  );
  expect(messages).toEqual([["a", "b"], ["b"], ["c"]]);
});

test.each([
  [0, [], "expected one call, but got none."],
  [2, [], "expected one call, but got 2.\n2 calls:"],
  [1, ["handled", 3], "expected 3 calls, but got 1."],
])("a mock without patterns, after %i calls and asked %j, speaks of calls", (made, args, text) => {
  const mock = mockConsole("error");
  for (let i = 0; i < made; i++) console.error("x");
  expect(messageOf(() => mock.assertExpected(...args))).toContain(text);
});

describe("where a mock has no calls", () => {
  const SAVED = "through a method saved before it, as with `const { log } = console`";
  const dependOn = (dependencies) =>
    jest.spyOn(platform.files, "readFileSync").mockReturnValue(JSON.stringify({ dependencies }));
  const failure = (mock) => messageOf(() => expect(mock).toHaveLoggedMatching("x"));

  test.each([
    ["toHaveLoggedMatching", "x"],
    ["toHaveLoggedInOrder", ["x"]],
    ["toHaveLoggedExactly", ["x"]],
    ["toHaveLoggedAsExpected", undefined],
  ])("%s names a saved method, and no logger that the project lacks", (name, argument) => {
    const { log } = console;
    const mock = mockConsole();
    log("x");
    const message = messageOf(() => expect(mock)[name](argument));
    expect(message).toContain(SAVED);
    expect(message).not.toMatch(/Nest|winston/);
  });

  test("waitFor names a saved method", async () => {
    await expect(mockConsole().waitFor("x", { timeout: 0 })).rejects.toThrow(SAVED);
  });

  test("timing is named only until the mock is restored", () => {
    const mock = mockConsole();
    expect(failure(mock)).toContain("has yet to come");
    mock.restore();
    expect(failure(mock)).not.toContain("has yet to come");
  });

  test("a logger that the project has is named, unless the streams are mocked", () => {
    dependOn({ winston: "3" });
    expect(failure(mockConsole())).toContain("came from winston, which writes to the streams");
    expect(failure(mockConsole())).not.toContain("Nest");
    expect(failure(mockConsole(["log", "stderr"]))).not.toContain("winston");
  });
});
