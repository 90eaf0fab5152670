const { format } = require("node:util");
const { withoutErrorFrames, withoutFrames } = require("../../src/core/call/frame-lines");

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

describe("withoutErrorFrames", () => {
  const error = (message, more) => Object.assign(new Error(message), more);
  const named = { stack: "NotFound: gone\n    at load (/app/a.js:1:2)\n    at /app/b.js:3:4" };
  const FRAME = "\n    at load (/app/a.js:1:2)";
  const COMPONENTS = "\n    at Row (/app/Row.js:3:9)\n    at List (/app/List.js:5:1)";

  test.each([
    ["an Error", [error("disk full")], "Error: disk full"],
    ["a message that ends in a line break", [error("failed\n")], "Error: failed\n"],
    ["a stack as a string", [error("disk full").stack], "Error: disk full"],
    ["any name", [named.stack], "NotFound: gone"],
    ["arguments around it", ["Saving", error("x"), "for (7)", 1], "Saving Error: x for (7) 1"],
    ["two Errors", [error("a"), error("b")], "Error: a Error: b"],
    ["properties", [error("x", { code: 5 })], "Error: x {\n  code: 5\n}"],
    [
      "a cause",
      [new Error("a", { cause: new TypeError("b") })],
      "Error: a {\n  [cause]: TypeError: b\n}",
    ],
    ["a nested Error", [{ e: error("x"), n: 1 }], "{\n  e: Error: x,\n  n: 1\n}"],
    ["JSON", [JSON.stringify(named)], '{"stack":"NotFound: gone"}'],
    ["a quoted stack", [named], "{\n  stack: 'NotFound: gone'\n}"],
    ["odd places", ["Error: x\n    at [stdin]:1:2\n    at file:///a.js?v=1&b:1:2"], "Error: x"],
    ["CRLF", [named.stack.replaceAll("\n", "\r\n")], "NotFound: gone"],
    ["eval", ["Error: x\n    at eval (eval at g (/a.js:1:2), <anonymous>:1:1) y"], "Error: x y"],
    ["a warning of the user's", ["Warning: slow", error("x")], "Warning: slow Error: x"],
    ["a promise's place", ["Error: x\n    at async Promise.all (index 12)"], "Error: x"],
    [
      "a gap",
      ["Error: x\n    ... collapsed 12 duplicate lines matching above lines ..."],
      "Error: x",
    ],
    ["a warning with a code", [`Warning: a Error [E_IO]: x${FRAME}`], "Warning: a Error [E_IO]: x"],
    ["a warning with a bare Error", [`Warning: a Error${FRAME}`], "Warning: a Error"],
    ["a warning with Node's frames", [`Warning: a${FRAME}\n    at f (node:fs:1:2)`], "Warning: a"],
    ["prose after them", [`Error: x${FRAME}\n  at noon today`], "Error: x\n  at noon today"],
    ["CRLF before them", [`a\r\nError: x\r${FRAME}`], "a\r\nError: x"],
    ["an Error and its components", [error("x"), COMPONENTS], `Error: x${COMPONENTS}`],
  ])("drops the frames: %s", (_, args, text) => {
    expect(withoutErrorFrames(format(...args))).toBe(text);
  });

  test.each([
    `Warning: Each child needs a key.${COMPONENTS}`,
    `The above error occurred in the <Row> component:\n${COMPONENTS}\n\nConsider a boundary.`,
    `Caught Error: x${COMPONENTS}\n    at div`,
    `Caught ${COMPONENTS}`,
    "Warning: a\n    in Row (at List.js:4)\n    in div",
    '[Vue warn]: Missing prop \n  at <Row src="a.js:1:2" > \n  at <App>',
    "Closed\n  at 10:30:00 today\n  at noon",
    "Error: bad syntax\nfound at /app/a.js:1:2",
    "Error: x\n  at <Row> /app/a.js:1:2",
  ])("keeps %j", (text) => {
    expect(withoutErrorFrames(text)).toBe(text);
  });
});
