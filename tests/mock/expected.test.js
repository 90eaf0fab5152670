const { MockConsole } = require("../../src/entries");
const { messageOf, refusal, thrownBy } = require("../support/messages");
const { useTerminal } = require("../support/terminal");
const { useByteCounts } = require("./streams");

useTerminal();
useByteCounts();

function after(patterns, messages) {
  const mock = new MockConsole("error", patterns);
  for (const message of messages) console.error(message);
  return mock;
}

test("matches counts pairs of a call and a pattern", () => {
  const mock = after([/Failed prop type:/, /Failed prop/], ["Failed prop type: x", "other"]);
  expect(mock.counts).toEqual({ matches: 2, handled: 1, unhandled: 1, errors: 2 });
});

test.each([
  [["a", "b"], ["a", "b"], "matches handled unhandled errors all"],
  [["a", "b"], ["a", "a"], "unhandled"],
  [["a", "b"], ["ab"], "matches unhandled"],
  [["a", "b"], ["ab", "b"], "handled unhandled errors"],
  [["a"], ["a", "x"], "matches handled"],
  [[], [], "matches handled unhandled errors all"],
  [undefined, [], "unhandled"],
])("patterns %j and calls %j meet exactly: %s", (patterns, messages, met) => {
  const mock = after(patterns, messages);
  const checks = ["matches", "handled", "unhandled", "errors", undefined];
  const passing = checks.filter((check) => mock.expected(check));
  expect(passing.map((check) => check ?? "all").join(" ")).toBe(met);
});

test.each([
  ["matches", 3],
  ["handled", 2],
  ["unhandled", 4],
  ["errors", 6],
])("with a count, %s must be %i", (check, count) => {
  const mock = after(["a", "b", "never"], ["ab", "a", "x", "x", "x", "x"]);
  expect([count - 1, count, count + 1].map((n) => mock.expected(check, n))).toEqual([
    false,
    true,
    false,
  ]);
});

test.each([
  [["a", "a"], true],
  [["a", "a", "x"], false],
  [["ab", "a"], false],
  [["ab"], false],
])("a count alone holds for calls %j: %s", (messages, holds) => {
  expect(after(["a", "b"], messages).expected(undefined, 2)).toBe(holds);
});

test.each([
  [["match"], 'expected: "match" is not a check. Did you mean "matches"?'],
  [[2], "expected: 2 is not a check. The count comes second: (undefined, count)."],
  [["handled", -1], "expected: count must be a whole number, 0 or more, but is -1."],
  [["handled", 1.5], "expected: count must be a whole number, 0 or more, but is 1.5."],
  [["handled", "1"], 'expected: count must be a whole number, 0 or more, but is "1".'],
])("expected(...%j) is refused", (args, message) => {
  expect(refusal(() => after([], []).expected(...args))).toBe(message);
});

describe("assertExpected", () => {
  test("is quiet where expected is true, and otherwise throws from the user's line", () => {
    const mock = after(["a"], ["a"]);
    mock.assertExpected();
    const { stack, message } = thrownBy(() => mock.assertExpected("handled", 0));
    expect(stack.replace(`Error: ${message}\n`, "")).toMatch(/^.*expected\.test\.js/);
    expect(refusal(() => mock.assertExpected("x"))).toMatch(/^assertExpected: "x" is not a check/);
  });

  test.each([
    [
      "a missing pattern and a near call",
      [/Failed prop typo/],
      ["Failed prop type: size", "Failed prop type: size"],
      [],
    ],
    ["no calls", ["a"], [], []],
    ["a missing pattern beside a handled call", ["a", "zzz"], ["a"], []],
    ["an unexpected call", ["a"], ["a", "other"], []],
    ["a repeat", ["a"], ["a", "a"], []],
    ["two patterns on one call", ["a", "b"], ["ab", "b"], []],
    ["a count of unhandled calls", ["a"], ["a", "x"], ["unhandled", 2]],
    [
      "many missing patterns",
      [..."abcdefghijkl"].map((letter) => `call ${letter}`),
      ["call z"],
      [],
    ],
  ])("explains %s", (_, patterns, messages, args) => {
    expect(messageOf(() => after(patterns, messages).assertExpected(...args))).toMatchSnapshot();
  });
});
