const { Origin } = require("../../src/core/call/origin");
const { matchers, MockConsole, mockConsole } = require("../../src/entries");
const { inFile, messageOf, refusal } = require("../support/messages");
const { useTerminal } = require("../support/terminal");
const { useByteCounts } = require("./streams");

expect.extend(matchers);
useTerminal();
const bytes = useByteCounts();

describe("a level in the place of the patterns", () => {
  test("is refused with both spellings, and nothing is mocked", () => {
    const { warn } = console;
    expect(refusal(() => mockConsole("warn", "error"))).toBe(
      'mockConsole: "error" could be a level or a pattern. Write mockConsole(["warn", "error"]) ' +
        'to mock that level too, or mockConsole("warn", ["error"]) to look for that text.',
    );
    expect(console.warn).toBe(warn);
  });

  test("is refused with the whole list, where a third follows", () => {
    expect(refusal(() => new MockConsole("log", "warn", "error"))).toContain(
      'Write MockConsole(["log", "warn", "error"])',
    );
  });

  test.each([
    ["warn", ["error"]],
    [["warn", "error"], "error"],
    ["all", "error"],
  ])("is a pattern where it cannot be a level: %j, %j", (levels, patterns) => {
    const mock = mockConsole(levels, patterns);
    console.warn("an error");
    expect(mock.expected()).toBe(true);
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
  const failure = (mock) => messageOf(() => expect(mock).toHaveLoggedMatching("x"));

  test.each([
    ["toHaveLoggedMatching", "x"],
    ["toHaveLoggedInOrder", ["x"]],
    ["toHaveLoggedExactly", ["x"]],
    ["toHaveLoggedAsExpected", undefined],
  ])("%s names a saved method, and no stream", (name, argument) => {
    const { log } = console;
    const mock = mockConsole();
    log("x");
    const message = messageOf(() => expect(mock)[name](argument));
    expect(message).toContain(SAVED);
    expect(message).not.toMatch(/stdout/);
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

  test("a stream that was written to is the one cause that is named", () => {
    const mock = mockConsole();
    bytes.stdout += 6;
    mock.restore();
    bytes.stderr += 6;
    expect(failure(mock).split("\n\n").at(-1)).toBe(
      'Something wrote to process.stdout, which is not the console. If that was the call, mock "stdout" too.',
    );
  });

  test("streams that do not count their bytes are among the causes, unless they are mocked", () => {
    bytes.stdout = undefined;
    expect(failure(mockConsole())).toContain("was written to process.stdout or process.stderr");
    expect(failure(mockConsole(["log", "stdout"]))).not.toContain("process.stdout");
  });
});

describe("the frames of a logged Error", () => {
  function handleTimeout() {
    console.error(new Error("disk full"));
  }
  const HINT = "found only in the stack frames of a logged Error";

  test.each([/timeout/i, "Timeout", expect.stringContaining("Timeout"), { message: "Timeout" }])(
    "do not satisfy %p, and the failure says so",
    (pattern) => {
      const mock = mockConsole("error", [pattern]);
      handleTimeout();
      expect(messageOf(() => expect(mock).toHaveErroredMatching(pattern))).toContain(HINT);
      expect(messageOf(() => mock.assertExpected())).toContain(HINT);
    },
  );

  test("are there for a predicate and in the record alone", () => {
    const mock = mockConsole();
    handleTimeout();
    expect(mock).not.toHaveErroredMatching(/promise/i);
    expect(mock).toHaveErroredMatching(/^Error: disk full$/);
    expect(mock).toHaveErroredMatching((message) => message.includes("handleTimeout"));
    expect(mock.calls[0].message).toContain("handleTimeout");
  });
});

test("a diff of the arguments marks only what differs", () => {
  const mock = mockConsole();
  console.error("save failed", { code: "B", id: 7 });
  const args = [expect.stringContaining("failed"), { code: "A", id: expect.any(Number) }];
  const message = messageOf(() => expect(mock).toHaveErroredMatching({ args }));
  expect(message.match(/^ {2}[+-] {2,}\S.*/gm).map((line) => line.replace(/ +/g, " "))).toEqual([
    ' - "code": "A",',
    ' + "code": "B",',
  ]);
});

test("a failure shows Vue's trace whole, with a prop named node too", () => {
  const mock = mockConsole();
  console.warn("[Vue warn]: Missing prop", "\n", " at <Row node=", { node: 1 }, "> \n  at <App>");
  expect(messageOf(() => expect(mock).toHaveLoggedNothing())).toMatch(
    /at <Row node= \{ node: 1 \} >\n.*at <App>/,
  );
});

test("a call from compiled code that has no place in its source is put at the file alone", () => {
  const mock = mockConsole();
  inFile("/app/Card.vue", `function render(console) {\n\n console.warn("x"); }`)(console);
  const [{ location, origin }] = mock.calls;
  expect(location).toEqual({ file: "/app/Card.vue", line: 0, column: 0 });
  expect(new Origin(origin).location).toEqual(location);
  expect(messageOf(() => expect(mock).toHaveLoggedNothing())).toMatch(/logged at \S*Card\.vue$/m);
});
