const { stringEndsIn } = require("../../src/core/call/quotes");

test.each([
  ["'abc' d", 5],
  ["'a\\'c' d", 6],
  ["'abcd'", undefined],
  ["'ab", undefined],
  ["'a\nb'", undefined],
  ["'a\\\nb'", undefined],
])("a string of at most 3 characters in %j ends at %p", (text, end) => {
  expect(stringEndsIn(text, 3)(0)).toBe(end);
});

test("a string that is too long may end in one that is not", () => {
  const text = "'abcd\\'efg'";
  const endOf = stringEndsIn(text, 3);
  expect([endOf(0), endOf(6)]).toEqual([undefined, text.length]);
});
