const { matchers, mockConsole } = require("../../src/entries");
const { messageOf, thrownBy } = require("../support/messages");
const { useTerminal } = require("../support/terminal");
const { useByteCounts } = require("../mock/streams");

expect.extend(matchers);
useTerminal();
useByteCounts();

const KEY = 'Each child in a list should have a unique "key" prop.';

describe("after a few calls", () => {
  beforeEach(() => {
    mockConsole(["log", "warn", "error"], ["connect", /slow/]);
    console.log("connecting");
    console.group("render");
    for (let i = 0; i < 3; i++) console.error(KEY);
    console.groupEnd();
    console.warn("slow response:\n2300 ms");
  });

  test.each(
    [
      ["toHaveLoggedMatching", 'should have a single "key" prop'],
      ["toHaveLoggedMatching", /^unique "key" prop\.$/],
      ["toHaveLoggedMatching", expect.stringContaining("slow request")],
      ["toHaveLoggedMatching", expect.not.stringMatching(/./)],
      ["toHaveLoggedMatching", { asymmetricMatch: () => false }],
      [
        "toHaveLoggedMatching",
        (message) => {
          return message.length > 999;
        },
      ],
      ["toHaveLoggedMatching", "entirely unrelated"],
      ["toHaveLoggedMatching", { level: ["log", "warn"], message: "unique", from: undefined }],
      ["toHaveLoggedMatching", { message: "unique", group: "effects" }],
      ["toHaveLoggedMatching", { message: "unique", from: "react-dom" }],
      ["toHaveWarnedMatching", "unique"],
      ["toHaveErroredMatching", "unique", { times: 1 }],
      ["toHaveLoggedInOrder", ["slow", "connecting", "more"]],
      ["toHaveLoggedInOrder", ["connecting", "slow responses"]],
      ["toHaveLoggedExactly", ["connected"]],
      ["toHaveLoggedExactly", ["connecting", "key", "key", "key"]],
      ["toHaveLoggedExactly", ["connecting", "key", "key", "key", "slow", "done"]],
      ["toHaveLoggedNothing"],
      ["toHaveLoggedAsExpected"],
      ["toHaveLoggedAsExpected", "handled", 1],
      ["toHaveLoggedAsExpected", undefined, 2],
    ].map(([name, ...args]) => [name, args]),
  )("%s explains case %#", (name, args) => {
    expect(messageOf(() => expect(console)[name](...args))).toMatchSnapshot();
  });

  test.each([
    ["toHaveLoggedMatching", [/connect/]],
    ["toHaveWarnedMatching", ["slow"]],
    ["toHaveErroredMatching", ["key", { times: 3 }]],
    ["toHaveErroredMatching", ["never", { times: 0 }]],
    ["toHaveLoggedInOrder", [["connecting", "slow"]]],
    ["toHaveLoggedExactly", [["connecting", "key", "key", "key", "slow"]]],
    ["toHaveLoggedAsExpected", ["handled"]],
  ])("not.%s explains case %#", (name, args) => {
    expect(messageOf(() => expect(console).not[name](...args))).toMatchSnapshot();
  });
});

test("with no calls, a failure says what was being recorded", () => {
  const mock = mockConsole();
  expect(messageOf(() => expect(mock).toHaveLoggedMatching("x"))).toMatchSnapshot();
  expect(messageOf(() => expect(console.warn).not.toHaveLoggedNothing())).toMatchSnapshot();
  expect(messageOf(() => expect(mockConsole("all")).not.toHaveLoggedNothing())).toContain(
    "\nNothing was logged.\n",
  );
});

test("long lists of calls and patterns are cut", () => {
  const mock = mockConsole("log");
  const texts = Array.from({ length: 30 }, (_, i) => `step ${i}.`);
  for (const text of texts) console.log(text);
  expect(
    messageOf(() => expect(mock).toHaveLoggedExactly(texts.with(12, "other"))),
  ).toMatchSnapshot();
});

test("logged text stays text", () => {
  const mock = mockConsole("log");
  console.log("\x1b[2Jwiped\x07");
  console.log();
  console.log(new Error("boom"));
  const message = messageOf(() => expect(mock).toHaveLoggedNothing());
  expect(message).toContain("log  \\u001b[2Jwiped\\u0007\n");
  expect(message).toContain("log  (no text)\n");
  expect(message).toMatch(/Error: boom\n +│ +at .*messages\.test\.js.*\n +logged at/);
  expect(message).not.toMatch(/^\s*at /m);
});

test("a failure's stack starts in the test", () => {
  const { stack, message } = thrownBy(() => expect(mockConsole()).toHaveLoggedMatching("x"));
  expect(stack.slice(stack.indexOf(message) + message.length)).toMatch(
    /^\n +at .*messages\.test\.js/,
  );
});
