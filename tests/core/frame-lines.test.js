const { withoutFrames } = require("../../src/core/call/frame-lines");

test.each([
  "at f (/app/a.js:12:34)",
  "at f (/app/a.js:12)",
  "at eval (eval at g (/app/a.js:12:34))",
  "at /app/index.js:12:34",
  "at async Promise.all (index 12)",
  "at new Promise (<anonymous>)",
  "at Array.map <anonymous>",
  "at <anonymous>",
  "at async run.all<anonymous>",
  "in Row (created by List)",
  "... 12 lines matching cause stack trace ...",
])("%j is a frame, if it is indented", (line) => {
  expect(withoutFrames(`a\n\t  ${line}  \nb`)).toBe("a\nb");
  expect(withoutFrames(`a\nsee  ${line}`)).toBe(`a\nsee  ${line}`);
});

test.each([
  ["a\n  at f (/a.js:1:2) and more", undefined],
  [`a\n  at f (/${"x".repeat(2000)}.js:1:2)`, undefined],
  ["a\n  at noon", undefined],
  ["a\n  at f (/a.js:1:2)\nsee  at noon", "a\nsee  at noon"],
  ["Warning: a\n  at div", "Warning: a"],
  ["a\n  at div\n  at f (/a.js:1:2)", "a"],
  ["a\n  at f (/a.js:1:2)\n  at div", "a"],
  ["a\n  in li\n  in ul", "a"],
  ["a\n  at f, g (/a.js:1:2) { \nb", "a {\nb"],
  [String.raw`'a\nb\n  at f (/a.js:1:2)'`, String.raw`'a\nb'`],
  [`'a\\n' +\n  'b'`, undefined],
])("a message keeps its prose, row %#", (text, kept) => {
  expect(withoutFrames(text)).toBe(kept ?? text);
});
