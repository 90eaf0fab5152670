const { Console } = require("node:console");
const { once } = require("node:events");
const { Readable, Writable } = require("node:stream");
const { matchers, mockConsole } = require("../../src/entries");
const { platform } = require("../../src/platform/platform");
const { inFile, refusal } = require("../support/messages");
const { useTerminal } = require("../support/terminal");

expect.extend(matchers);
useTerminal();

const real = Object.getOwnPropertyDescriptor(process, "stdout");
let chunks;
const written = () => Buffer.concat(chunks).toString();

beforeEach(() => {
  chunks = [];
  const value = new Writable({ write: (chunk, _, done) => (chunks.push(chunk), done()) });
  Object.defineProperty(process, "stdout", { value, configurable: true });
});
afterEach(() => Object.defineProperty(process, "stdout", real));

test("strings, Buffers and typed arrays are calls on the stream's level", () => {
  const mock = mockConsole(["stdout", "stderr"], ["secret"]);
  expect(process.stdout.write("\x1b[31msecret\x1b[0m\n")).toBe(true);
  process.stdout.write(Buffer.from("plain"));
  process.stdout.write(new TextEncoder().encode("..bytes").subarray(2));
  process.stdout.write("6869", "hex");
  process.stderr.write("secret too");
  expect(mock).toHaveLoggedExactly([
    /^secret\n$/,
    /^plain$/,
    /^bytes$/,
    /^hi$/,
    { level: "stderr" },
  ]);
  expect(process.stdout.write).toHaveLoggedExactly(["secret", "plain", "bytes", "hi"]);
  expect(process.stdout.write.getMockName()).toBe("stdout.write");
  expect(written()).toBe("plainbyteshi");
  expect(mock.calls[0].location.file).toBe(__filename);
  mock.restore();
  expect(Object.hasOwn(process.stdout, "write")).toBe(false);
  expect(process.stdout.listenerCount("pipe")).toBe(0);
});

test.each(["é", "€", "😀"])(
  "%s, split across writes, is recorded and passed on whole",
  (character) => {
    const mock = mockConsole("stdout", []);
    const bytes = Buffer.from(`a${character}`);
    process.stdout.write(bytes.subarray(0, 2));
    for (const byte of bytes.subarray(2)) process.stdout.write(Buffer.from([byte]));
    process.stdout.write("b");
    expect(mock.calls.map((call) => call.message)).toEqual(["a", character, "b"]);
    expect(written()).toBe(`a${character}b`);
  },
);

test("the start of a character is not lost when the mock is restored", () => {
  const restore = mockConsole("stdout");
  const bytes = Buffer.from("€");
  process.stdout.write(bytes.subarray(0, 1));
  restore();
  process.stdout.write(bytes.subarray(1));
  expect(written()).toBe("€");
});

test("a split character's start stays swallowed until its end is passed on", () => {
  mockConsole("stdout", ["hide"]);
  const bytes = Buffer.from("hide€");
  process.stdout.write(bytes.subarray(0, 5));
  process.stdout.write(bytes.subarray(5));
  expect(written()).toBe("€");
});

test("a byte that starts no character is not held back", () => {
  mockConsole("stdout", []);
  process.stdout.write(Buffer.from([0xff]));
  expect(Buffer.concat(chunks)).toEqual(Buffer.from([0xff]));
});

test.each([
  ["swallowed", ["swallow"]],
  ["swallowed with an encoding", ["swallow", "utf8"]],
  ["passed on", ["other"]],
  ["split", [Buffer.from("a€").subarray(0, 2)]],
])("the callback of a write that is %s runs once, later", async (_, args) => {
  mockConsole("stdout", ["swallow"]);
  const callback = jest.fn();
  process.stdout.write(...args, callback);
  expect(callback).not.toHaveBeenCalled();
  await new Promise((resolve) => setImmediate(resolve));
  expect(callback).toHaveBeenCalledTimes(1);
});

test("a console call is not counted again as a write", () => {
  globalThis.console = new Console(process.stdout);
  const mock = mockConsole(["log", "stdout"], []);
  console.log("a");
  console.info("b");
  expect([mock.text, written()]).toEqual(["log: a", "a\nb\n"]);
});

describe("the console's own stream", () => {
  test("is recorded where a logger writes to it, and works as before", () => {
    const own = {
      lines: [],
      write: jest.fn(),
      self() {
        return this;
      },
    };
    console._stdout = own;
    const mock = mockConsole("stdout", ["known"]);
    console._stdout.write("known");
    console._stdout.write("new");
    expect(console._stdout.self()).toBe(own);
    expect(console._stdout.lines).toBe(own.lines);
    mock.restore();
    expect(console._stdout).toBe(own);
    expect([mock.text, own.write.mock.calls]).toEqual(["stdout: known\nstdout: new", [["new"]]]);
    expect(mock.calls[0].location.file).toBe(__filename);
  });

  test.each([
    ["has none", () => ({})],
    ["is frozen", () => Object.freeze({ _stdout: { write() {} } })],
  ])("is left alone where the console %s", (_, make) => {
    globalThis.console = make();
    const mock = mockConsole("stdout");
    process.stdout.write("a");
    expect(mock.text).toBe("stdout: a");
  });
});

test("a runner's own write goes through, and a dependency's does not", () => {
  const mock = mockConsole("stdout");
  const source = "(stream, text) => stream.write(text)";
  inFile("/app/node_modules/mocha/lib/base.js", source)(process.stdout, "report");
  inFile("/app/node_modules/jest-util/index.js", source)(process.stdout, "!");
  inFile("/app/node_modules/ora/index.js", source)(process.stdout, "spinner");
  expect([mock.text, written()]).toEqual(["stdout: spinner", "report!"]);
});

test("a stream that is piped in is recorded", async () => {
  const mock = mockConsole("stdout");
  const source = Readable.from(["a", "b"]);
  source.pipe(process.stdout, { end: false });
  await once(source, "end");
  expect([mock.text, written()]).toEqual(["stdout: a\nstdout: b", ""]);
});

test("a stream that a runner pipes in goes through", async () => {
  const mock = mockConsole("stdout");
  const source = Readable.from(["report"]);
  const pipe = "(source, stream) => source.pipe(stream, { end: false })";
  inFile("/app/node_modules/mocha/lib/base.js", pipe)(source, process.stdout);
  await once(source, "end");
  expect([mock.text, written()]).toEqual(["", "report"]);
});

test("a browser refuses the level", () => {
  const noProcess = jest.replaceProperty(platform, "hasProcess", false);
  const message = refusal(() => mockConsole("stdout"));
  noProcess.restore();
  expect(message).toBe('mockConsole: a browser has no "stdout". Leave that level out.');
});

test("a write that Node refuses is still refused", () => {
  const mock = mockConsole("stdout");
  expect(() => process.stdout.write(5)).toThrow('The "chunk" argument must be');
  expect(() => process.stdout.write("x", "nonsense")).toThrow("Unknown encoding");
  expect(mock.calls).toEqual([]);
});

test("a stream that cannot be patched leaves the console unpatched too", () => {
  const { log } = console;
  Object.preventExtensions(process.stdout);
  expect(refusal(() => mockConsole(["log", "stdout"]))).toContain('cannot replace "stdout"');
  expect(console.log).toBe(log);
});
