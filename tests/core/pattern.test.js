const { mockConsole } = require("../../src/entries");
const { routeConsole } = require("../../src/entries/route");
const { inFile, refusal } = require("../support/messages");
const { useTerminal } = require("../support/terminal");

useTerminal();

function handled(pattern, log = () => console.warn("disk is 90% full")) {
  const mock = mockConsole("all", [pattern]);
  log();
  mock.restore();
  return mock.counts.handled;
}

test.each([
  ["is 90%", 1],
  ["is .0%", 0],
  ["Disk", 0],
  [/\d+% FULL$/i, 1],
  [/^full/, 0],
  [expect.stringContaining("90"), 1],
  [expect.not.stringContaining("90"), 0],
  [(message, level) => level === "warn" && message.length, 1],
  [() => 0, 0],
  [{ level: "warn" }, 1],
  [{ level: ["log", "error"] }, 0],
  [{ level: ["log", "warn"], message: /disk/, from: undefined }, 1],
  [{ level: "warn", message: "memory" }, 0],
  [{ message: (message) => message.endsWith("full") }, 1],
  [{ group: /./ }, 0],
])("%p matches %i time(s)", (pattern, count) => {
  expect(handled(pattern)).toBe(count);
});

test.each([/is/g, /is/y])("%p carries no state", (pattern) => {
  pattern.lastIndex = 9;
  expect(handled(pattern, () => [1, 2, 3].forEach(() => console.log("disk is")))).toBe(3);
  expect(pattern.lastIndex).toBe(9);
});

test.each([
  ["hunter2", 1],
  ["is [REDACTED]", 1],
  [expect.stringContaining("hunter2"), 1],
  [expect.not.stringContaining("hunter2"), 0],
])("under a route that redacts, %p matches %i time(s)", (pattern, count) => {
  const unroute = routeConsole({ redact: ["hunter2"] });
  const found = handled(pattern, () => console.warn("the password is hunter2"));
  unroute();
  expect(found).toBe(count);
});

test("group tests every open label", () => {
  const log = () => {
    console.group("outer");
    console.group("inner");
    console.log("x");
  };
  expect(handled({ level: "log", group: "out" }, log)).toBe(1);
  expect(handled({ level: "log", group: expect.stringMatching(/^inner$/) }, log)).toBe(1);
  expect(handled({ level: "log", group: "other" }, log)).toBe(0);
});

describe.each([
  "/app/node_modules/chart/index.js",
  "/app/node_modules/.pnpm/chart@1.0.0/node_modules/chart/index.js",
  "C:\\app\\node_modules\\chart\\index.js",
])("a call from %s", (file) => {
  const chart = inFile(file, "{ deprecate(target) { target.warn('old'); } }");
  const draw = () => chart.deprecate(console);

  test.each([
    [{ from: "node_modules/chart/" }, 1],
    [{ from: "node_modules\\chart" }, 1],
    [{ from: /^deprecate$/ }, 1],
    [{ from: /^Object\.deprecate$/ }, 1],
    [{ from: "pattern.test.js" }, 0],
    [{ from: "draw" }, 0],
    [{ via: "pattern.test.js" }, 1],
    [{ via: /^draw$/ }, 1],
    [{ via: "elsewhere" }, 0],
    [{ via: /^$/ }, 0],
  ])("meets %p %i time(s)", (pattern, count) => {
    expect(handled(pattern, draw)).toBe(count);
  });
});

describe("a predicate gets the origin", () => {
  const mine = (origin) => origin.includes("pattern.test.js");

  test.each([
    ["as a third parameter", (message, level, origin) => mine(origin)],
    ["with a default", (message, level, origin = "") => mine(origin)],
    ["in a rest parameter", (message, ...rest) => mine(rest[1])],
    [
      "through arguments",
      function () {
        return mine(arguments[2]);
      },
    ],
    ["when bound", ((message, level, origin) => mine(origin)).bind(null)],
  ])("%s", (_, predicate) => {
    expect(handled(predicate)).toBe(1);
  });

  test("when it is a spy", () => {
    expect(handled(jest.fn((message, level, origin) => mine(origin)))).toBe(1);
  });
});

test.each([
  ["", '"" would match anything. Pass some text, or /^$/ for none.'],
  [
    42,
    "42 is not a pattern. Pass a string, a RegExp, an asymmetric matcher, a function or { level, message, group, from, via, args }.",
  ],
  [null, "null is not a pattern."],
  [undefined, "undefined is not a pattern."],
  [
    new Error("x"),
    "an Error is not a pattern. Pass error.message for its text, or { args: [error] }",
  ],
  [{ message: new Error("x") }, "an Error is not a pattern."],
  [new Date(), "a Date is not a pattern."],
  [["nested"], "an Array is not a pattern."],
  [{}, "{} would match anything. Give it one of level, message, group, from, via, args."],
  [{ message: undefined }, "{} would match anything."],
  [{ mesage: "x" }, '"mesage" is not a pattern key. Did you mean "message"?'],
  [
    { colour: "x" },
    '"colour" is not a pattern key. Use one of: level, message, group, from, via, args.',
  ],
  [{ level: "WARN" }, '"WARN" is not a console method. Did you mean "warn"?'],
  [{ level: [] }, "level is an empty array. Name a level, or leave it out."],
  [{ message: 1 }, "1 is not text. Pass a string or a RegExp."],
  [{ group: "" }, 'group: "" would match anything.'],
  [
    { group: expect.any(Error) },
    "group: this Any matcher is tried on text, so it can never match. Use a string or a RegExp.",
  ],
  [{ from: () => true }, "from: a function is not text."],
  [{ via: {} }, "via: an Object is not text."],
])("the pattern %p is refused", (pattern, message) => {
  expect(refusal(() => mockConsole("log", [pattern]))).toContain(`mockConsole: ${message}`);
});

test("an async predicate is an error, not a match", () => {
  const mock = mockConsole("log", [async () => false]);
  console.log("x");
  expect(() => mock.expected()).toThrow("a predicate returned a promise, which is always truthy");
});
