const { isDeepStrictEqual } = require("node:util");
const { Call, occur } = require("../../src/core/call/call");
const { Origin } = require("../../src/core/call/origin");
const { compilePattern } = require("../../src/core/pattern/pattern");
const { refusal } = require("../support/messages");

const DIALECT = { findEquals: () => isDeepStrictEqual, diff: (...sides) => sides.join(" / ") };
const callOf = (...args) => new Call("log", args, occur(new Origin("")));

test.each([
  [
    ["a", 1],
    [true, false, false],
  ],
  [expect.arrayContaining(["a"]), [true, true, true]],
  [expect.arrayContaining([1]), [true, false, false]],
])("args: %p is tested against the whole list", (args, expected) => {
  const { matches } = compilePattern("test", { args }, DIALECT);
  expect([callOf("a", 1), callOf("a", 2), callOf("a")].map(matches)).toEqual(expected);
});

test("a miss names its keys, and has a diff where the dialect can make one", () => {
  const pattern = { message: "x", via: "x", args: ["a", 1] };
  const { failingKeys, diffArgs } = compilePattern("test", pattern, DIALECT);
  expect([failingKeys(callOf("b")), diffArgs(callOf("b", 2))]).toEqual([
    ["message", "via", "args"],
    "a,1 / b,2",
  ]);
  expect(compilePattern("test", { message: "x" }, DIALECT).diffArgs).toBeUndefined();
});

test.each([
  ["a", DIALECT, '"a" is not a list of arguments. Write args: [first, second].'],
  [["a"], {}, "only a test can compare a list. Use a hook instead."],
])("args: %j is refused", (args, dialect, problem) => {
  expect(refusal(() => compilePattern("test", { args }, dialect))).toBe(`test: args: ${problem}`);
});
