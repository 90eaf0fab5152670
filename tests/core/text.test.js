const { portableFormat } = require("../../src/platform/portable-format");
const { countPlaceholders } = require("../../src/support/placeholders");
const { excerpt, indent, plural, visible } = require("../../src/support/text");
const { withoutFrames } = require("../../src/core/call/frame-lines");

test("characters that a terminal or XML would act on are spelt out", () => {
  expect(visible("a\x1b[2J\0\r\x9b\u202e\ud800")).toBe(
    "a\\u001b[2J\\u0000\\u000d\\u009b\\u202e\\ud800",
  );
  expect(visible("tab\tline\r\n😀")).toBe("tab\tline\n😀");
});

test("an excerpt says how much it left out", () => {
  expect(excerpt("abcdef", 6)).toBe("abcdef");
  expect(excerpt("abcdef", 5)).toBe("abcde… (1 more character)");
  expect(excerpt("a\nb\nc", 99, 2)).toBe("a\nb… (2 more characters)");
});

test("stack frames are dropped, and what follows them stays", () => {
  const text =
    "Error: x\n    at a (/a.js:1:1)\n    ... 2 lines matching cause stack trace ...\n    at b (/b.js:1:1) {\n  code: 1\n}\nat noon";
  expect(withoutFrames(text)).toBe("Error: x {\n  code: 1\n}\nat noon");
});

test("counts and indentation", () => {
  expect([plural(1, "call"), plural(0, "call"), plural(1234567, "call")]).toEqual([
    "1 call",
    "0 calls",
    "1,234,567 calls",
  ]);
  expect(indent("a\nb", "  ")).toBe("  a\n  b");
  expect([
    countPlaceholders("%s 100%% %o %x"),
    countPlaceholders("none"),
    countPlaceholders(5),
  ]).toEqual([2, 0, 0]);
});

test.each([
  [["%s has %d%% and %i", "disk", 5, 2.7, "more"], "disk has 5% and 2 more"],
  [["%cbold%c", "a", "b"], "bold"],
  [["%s and %s", 1], "1 and %s"],
  [["100%%"], "100%%"],
  [[1, "%s", null, undefined, /x/], "1 %s null undefined /x/"],
  [[{ a: "x", b: [1, { c: { d: 1 } }] }], "{ a: 'x', b: [ 1, { c: [Object] } ] }"],
  [[new Set(["a"]), {}, new Date(0)], `[ 'a' ] {} "1970-01-01T00:00:00.000Z"`],
])("without Node, %p is formatted as %p", (args, text) => {
  expect(portableFormat(...args)).toBe(text);
});
