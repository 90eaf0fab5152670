const { matchers, mockConsole } = require("../../src/entries");
const { messageOf, refusal } = require("../support/messages");
const { useTerminal } = require("../support/terminal");

expect.extend(matchers);
const terminal = useTerminal();

test.each(["info", "debug", "dir", "group", "table", "trace"])(
  "after mockConsole(), the matchers see console.%s",
  (level) => {
    const mock = mockConsole();
    console[level](["hunter2"]);
    for (const subject of [console, mock]) {
      expect(messageOf(() => expect(subject).not.toHaveLoggedMatching("hunter2"))).toContain(
        "1 matching call",
      );
      expect(messageOf(() => expect(subject).toHaveLoggedNothing())).toContain("Logged 1 call");
    }
  },
);

test("such a call prints, is in order with the others, and is not the mock's own", () => {
  const { info } = console;
  const mock = mockConsole();
  console.log("a");
  console.info("b");
  console.warn("c");
  expect(jest.isMockFunction(console.info)).toBe(false);
  mock.restore();
  expect(mock).toHaveLoggedExactly(["a", { level: "info" }, "c"]);
  expect([terminal.stdout, mock.text, console.info]).toEqual(["b\n", "log: a\nwarn: c", info]);
  mock.clear();
  expect(mock).toHaveLoggedNothing();
});

test("a method that prints through a mocked one is silenced and counted as that one", () => {
  const mock = mockConsole();
  console.assert(false, "x");
  expect([terminal.stderr, mock.text]).toEqual(["", "warn: Assertion failed: x"]);
  expect(refusal(() => expect(mock).not.toHaveLoggedMatching({ level: "assert" }))).toContain(
    'does not record "assert"',
  );
});

test("a group's label still prints", () => {
  const mock = mockConsole();
  console.group("g");
  expect([terminal.stdout, mock.text]).toEqual(["g\n", ""]);
});

test("a mock that names its levels sees those alone", () => {
  mockConsole(["log", "warn", "error"]);
  console.info("b");
  expect(console).toHaveLoggedNothing();
});

test("a spy that has kept such a call from the mock leaves a matcher unable to tell", () => {
  mockConsole();
  console.info = jest.fn();
  expect(console).toHaveLoggedNothing();
  console.info("hunter2");
  expect(refusal(() => expect(console).toHaveLoggedNothing())).toContain(
    "console.info was replaced",
  );
});

test("a second mock sets known noise aside", () => {
  const mock = mockConsole();
  mockConsole(["warn", "info"], ["noise"]);
  console.warn("noise");
  console.info("noise");
  expect(mock).toHaveLoggedNothing();
});
