const { mockConsole } = require("../../src/entries");
const { refusal, stable } = require("../support/messages");
const { useTerminal } = require("../support/terminal");
const { useByteCounts } = require("./streams");

useTerminal();
useByteCounts();
afterEach(() => jest.useRealTimers());

test("resolves with the first past match, also after restore", async () => {
  const mock = mockConsole();
  console.log("ready 1");
  console.log("ready 2");
  mock.restore();
  expect(await mock.waitFor("ready")).toBe(mock.calls[0]);
});

test("resolves with the first future match, and then stops looking", async () => {
  const mock = mockConsole();
  const predicate = jest.fn((message) => message.startsWith("ready"));
  const waiting = mock.waitFor({ level: "warn", message: predicate }, { timeout: Infinity });
  await new Promise((resolve) => setTimeout(resolve, 5));
  for (const text of ["not yet", "ready 1", "ready 2"]) console.warn(text);
  expect(await waiting).toMatchObject({ message: "ready 1", location: { file: __filename } });
  expect(predicate).toHaveBeenCalledTimes(2);
});

test("times out under fake timers, and says what was logged", async () => {
  jest.useFakeTimers();
  const mock = mockConsole();
  console.log("connection list");
  const error = await mock.waitFor("connection lost", { timeout: 0 }).catch((reason) => reason);
  expect(stable(error.message)).toMatchSnapshot();
  expect(error.stack.replace(`Error: ${error.message}\n`, "")).toMatch(/^.*wait-for\.test\.js/);
});

test("waits a second by default", async () => {
  await expect(mockConsole().waitFor("x")).rejects.toThrow("within 1000 ms");
});

test("rejects when the mock is restored, before or after", async () => {
  const mock = mockConsole();
  const waiting = mock.waitFor("x");
  mock.restore();
  const message = 'waitFor: no call matched "x" before the mock was restored.';
  await expect(waiting).rejects.toThrow(message);
  await expect(mock.waitFor("x")).rejects.toThrow(message);
});

test("rejects with a predicate's error, its own or the mock's", async () => {
  const failing = (message) => {
    throw new Error(`bad ${message}`);
  };
  const mock = mockConsole("log", [failing]);
  const waiting = mock.waitFor(failing);
  console.log("a");
  await expect(waiting).rejects.toThrow("bad a");
  await expect(mock.waitFor("a")).rejects.toThrow("bad a");
});

test.each([
  [[5], "waitFor: 5 is not a pattern."],
  [
    ["x", { timeout: -1 }],
    "waitFor: timeout must be a number of milliseconds, 0 or more, but is -1.",
  ],
  [["x", { timeout: "1" }], 'but is "1".'],
  [[{ level: "info" }], 'waitFor: this mock does not record "info". Add it to its levels.'],
])("waitFor(...%j) is refused", (args, message) => {
  expect(refusal(() => mockConsole().waitFor(...args))).toContain(message);
});
