const { mockConsole } = require("../../src/entries");
const { hostProcess } = require("../../src/platform/host");
const { useTerminal } = require("../support/terminal");

useTerminal();
const host = hostProcess();
const settled = () => new Promise((resolve) => setImmediate(resolve));
let printed, heard, listeners;

// Node's listener prints on the real stderr, so a look-alike takes its place.
beforeEach(() => {
  [printed, heard, listeners] = [[], [], host.rawListeners("warning")];
  host.removeAllListeners("warning");
  host.on("warning", function onWarning({ message }) {
    printed.push(`${process.release.name}: ${message}`);
  });
  host.on("warning", function onWarning({ message }) {
    heard.push(message);
  });
});
afterEach(() => {
  host.removeAllListeners("warning");
  for (const listener of listeners) host.on("warning", listener);
});

test("a warning has the text that Node prints, and the Error as its argument", async () => {
  const mock = mockConsole("processWarning");
  process.emitWarning("slow");
  process.emitWarning("old", { type: "ApiWarning", code: "API1", detail: "Use the new one." });
  await settled();
  expect(mock.calls.map(({ message, args }) => [message, args[0].message])).toEqual([
    ["Warning: slow", "slow"],
    ["[API1] ApiWarning: old\nUse the new one.", "old"],
  ]);
});

test("only a warning that is passed on prints, but the program's listener hears each", async () => {
  const mock = mockConsole("processWarning", ["known"]);
  process.emitWarning("known");
  process.emitWarning("new");
  await settled();
  expect([printed, heard, mock.calls.length]).toEqual([["node: new"], ["known", "new"], 2]);
});

test("a warning that goes round emitWarning is recorded, if it is an Error", () => {
  const mock = mockConsole("processWarning");
  host.emit("warning", new Error("direct"));
  host.emit("warning", { message: "plain" });
  expect(mock.calls.map(({ message }) => message)).toEqual(["Error: direct"]);
});

test("restoring leaves no listener, and a saved emitWarning prints", async () => {
  const mock = mockConsole("processWarning");
  const { emitWarning } = process;
  mock.restore();
  emitWarning("late");
  await settled();
  expect([printed, mock.calls, host.listenerCount("warning")]).toEqual([["node: late"], [], 2]);
});
