const { shapeInFormat1 } = require("../../src/report/shapes/format-1");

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
  ["bell\x07", "bell\\u0007"],
])("%j becomes %j", (message, shape) => {
  expect(shapeInFormat1(message, "/my project")).toBe(shape);
});

test("long messages are cut, and still told apart", () => {
  const [a, b] = ["left", "right"].map((end) =>
    shapeInFormat1(`${"word ".repeat(100)}${end}`, "/app"),
  );
  expect(a).toMatch(/^(word ){60}… [\da-f]{8}$/);
  expect(a).not.toBe(b);
});
