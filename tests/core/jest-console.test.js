const fs = require("node:fs");
const { PassThrough } = require("node:stream");
const { BufferedConsole, CustomConsole, NullConsole } = require("@jest/console");
const { mockConsole } = require("../../src/entries");
const { useTerminal } = require("../support/terminal");

const terminal = useTerminal();

describe.each([
  ["buffered", () => new BufferedConsole()],
  ["verbose", () => new CustomConsole(new PassThrough(), new PassThrough())],
])("on Jest's %s console", (_, create) => {
  test("a call that is passed on keeps the user's line, through any number of mocks", () => {
    globalThis.console = create();
    const keys = Reflect.ownKeys(console);
    const mocks = [mockConsole("all", []), mockConsole("error", [])];
    const saved = console.error;
    console.error("a %d", 1);
    console.table(["b"]);
    for (const mock of mocks) mock.restore();
    saved("c");
    const entries = console.getBuffer();
    expect(entries.map(({ type }) => type)).toEqual(["error", "log", "error"]);
    expect(entries[0].message).toBe("a 1");
    for (const { origin } of entries) expect(origin).toMatch(/^.*jest-console\.test\.js/);
    expect(Reflect.ownKeys(console)).toEqual(keys);
  });

  test("a writer that Jest has replaced stays replaced", () => {
    globalThis.console = create();
    const frozen = (console._log = jest.fn());
    mockConsole("log", []);
    console.log("late");
    expect(frozen.mock.calls).toEqual([["log", "late"]]);
    expect(console._log).toBe(frozen);
  });
});

test("a logger's own _log is not taken for Jest's, and gets all of its arguments", () => {
  const _log = jest.fn();
  globalThis.console = { _log, log: (text) => console._log("log", text, "more") };
  mockConsole("log", []);
  console.log("x");
  expect(_log.mock.calls).toEqual([["log", "x", "more"]]);
});

describe("MOCK_CONSOLE=live", () => {
  let written;
  beforeEach(() => {
    written = "";
    process.env.MOCK_CONSOLE = "live";
    jest.spyOn(fs, "writeSync").mockImplementation((fd, bytes) => {
      written += fd === 2 ? bytes.subarray(0, 7) : "";
      return Math.min(7, bytes.length);
    });
  });
  afterEach(() => {
    delete process.env.MOCK_CONSOLE;
    jest.restoreAllMocks();
  });

  test("prints each call once, and changes no count", () => {
    const outer = mockConsole("all", ["a"]);
    mockConsole("log", []);
    console.group("g");
    console.log("a");
    console.log("b\x07");
    console.groupEnd();
    expect(written.replace(/ +at .*jest-console\.test\.js.*\n/g, "@")).toBe(
      "group:\n  g\n@log:\n    a\n@log:\n    b\\u0007\n@",
    );
    expect(terminal.stdout).toBe("");
    expect(outer.counts).toMatchObject({ handled: 1, unhandled: 2 });
  });

  test("prints nothing for an assertion that holds", () => {
    mockConsole("assert");
    console.assert(true, "fine");
    expect(written).toBe("");
  });

  test("waits for a full pipe, and gives up on a closed one", () => {
    const failWith = (code) => () => {
      throw Object.assign(new Error(code), { code });
    };
    mockConsole("log");
    fs.writeSync
      .mockImplementationOnce(failWith("EPIPE"))
      .mockImplementationOnce(failWith("EAGAIN"));
    console.log("lost");
    console.log("kept");
    expect(written).toMatch(/^log:\n {2}kept\n/);
  });

  test("is silent under --silent", () => {
    globalThis.console = new NullConsole(process.stdout, process.stdout);
    mockConsole("log");
    console.log("a");
    expect(written).toBe("");
  });
});
