const { createHash } = require("node:crypto");
const fc = require("fast-check");
const { shortSha256 } = require("../../src/shapes/old/sha256");
const { shapeInFormat1 } = require("../../src/shapes/old/format-1");

// Users' baselines hold these results, so none may change within a format version.
test.each([
  ["took 12ms, then 1.5s, then -3", "took #, then #, then #"],
  ["at 2026-01-02T03:04:05.678Z", "at #"],
  ["user 550e8400-abcd-41d4-a716-446655440000 and deadbeefcafe and x9k2q", "user # and # and #"],
  ["item12 and Widget7 and a8f3", "item# and Widget# and #"],
  ['duplicate id ":r1a:" or "«ra»" or "_r_b_"', 'duplicate id ":#:" or "«#»" or "_#_"'],
  [
    "in /app/src/a.js:1:2, C:\\app\\a.js, src/a.tsx and ./b.",
    "in <path>, <path>, <path> and <path>.",
  ],
  ["see https://react.dev/link/keys: now", "see <path>: now"],
  ["read and/or write <b>x</b> 1/2", "read and/or write <b>x</b> #/#"],
  [
    "Error: boom\r\n    at f (/a.js:1:1)\r\n    at g (/b.js:2:2) {\r\n  code: 'E'\r\n}",
    "Error: boom { code: 'E' }",
  ],
  ["cannot open /my project/src/a.js", "cannot open <path>"],
  [
    "Error: a\n    ... 12 lines matching cause stack trace ...\n    at f (/a.js:1:1),\n b",
    "Error: a, b",
  ],
  [
    "~/notes or ../up or file:/root or /top or a/b/c",
    "<path> or <path> or <path> or <path> or <path>",
  ],
  ["a/b or a/b.7 or / or x~/y", "a/b or a/b.# or / or x~/y"],
  [
    "</my-tag.x> but <x/a/b> and </a/b> and (/b)",
    "</my-tag.x> but <<path>> and <<path>> and (<path>)",
  ],
  [
    "deadbeefs xdeadbeef abc12 abcx12 xabc12 item1x 1item2",
    "deadbeefs xdeadbeef # abcx# xabc# # #",
  ],
  ["  :rxyz:  \n", ":#:"],
  ["x".repeat(300), "x".repeat(300)],
  ["bell\x07", "bell\\u0007"],
])("%j becomes %j", (message, shape) => {
  expect(shapeInFormat1(message, "/my project")).toBe(shape);
});

test("a Windows root with a space is one path, in either spelling", () => {
  expect(shapeInFormat1("C:\\my app\\a and C:/my app/b", "C:\\my app")).toBe("<path> and <path>");
});

test("only the first 100,000 characters are read, and a longer word is no path", () => {
  expect(shapeInFormat1(`a${" ".repeat(100_000)}b`, "/app")).toBe("a");
  const starts = [1998, 1999].map((length) => shapeInFormat1(`/${"x".repeat(length)}`, "/app"));
  expect(starts.map((shape) => shape.slice(0, 6))).toEqual(["<path>", "/xxxxx"]);
});

test("long messages are cut, and still told apart", () => {
  const [a, b] = ["left", "right"].map((end) =>
    shapeInFormat1(`${"word ".repeat(100)}${end}`, "/app"),
  );
  expect(a).toMatch(/^(word ){60}… [\da-f]{8}$/);
  expect(a).not.toBe(b);
});

test("the hash is the start of SHA-256, for any text", () => {
  const agrees = (text) =>
    expect(shortSha256(text)).toBe(createHash("sha256").update(text).digest("hex").slice(0, 8));
  const text = fc.string({ unit: "binary", maxLength: 200, size: "max" });
  const examples = [0, 55, 56, 64, 100_000].map((length) => ["%".repeat(length)]);
  fc.assert(fc.property(text, agrees), { seed: 1, examples });
});
