const { MockConsole, mockConsole } = require("../../src/entries");
const { messageOf, refusal, thrownBy } = require("../support/messages");
const { useTerminal } = require("../support/terminal");

const terminal = useTerminal();
const verified = () => mockConsole("warn", ["old"], { verify: true });
const own = new Error("the callback's own");

test("gives the callback's result, and mocks for no longer than it runs", () => {
  const result = verified().during(() => (console.warn("old"), 7));
  console.warn("old again");
  expect([result, terminal.stderr]).toEqual([7, "old again\n"]);
});

test("waits for a promise, or any thenable", async () => {
  const then = (resolve) => setTimeout(() => resolve((console.error("late"), 7)));
  const mock = new MockConsole();
  const result = await mock.during(() => ({ then }));
  console.error("after");
  expect([result, mock.text, terminal.stderr]).toEqual([7, "error: late", "after\n"]);
});

test("verifies the mock", async () => {
  expect(messageOf(() => verified().during(() => {}))).toContain('never matched:\n  "old"');
  await expect(verified().during(async () => {})).rejects.toThrow('never matched:\n  "old"');
});

test("throws the callback's error in the place of the mock's, and restores", async () => {
  const { warn } = console;
  const throwing = () => {
    throw own;
  };
  expect(thrownBy(() => verified().during(throwing))).toBe(own);
  await expect(verified().during(() => Promise.reject(own))).rejects.toBe(own);
  expect(console.warn).toBe(warn);
});

test("refuses what is no function, and a mock that has ended", () => {
  const { warn } = console;
  const mock = verified();
  expect(refusal(() => mock.during(5))).toBe(
    "during: 5 is not a function. Write during(() => work()).",
  );
  expect(console.warn).toBe(warn);
  expect(refusal(() => mock.during(() => {}))).toBe(
    "during: this mock has been restored. Make a new one.",
  );
});
