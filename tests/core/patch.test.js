const {
  addPatch,
  isPatched,
  listenOn,
  reinstall,
  removePatch,
} = require("../../src/core/intercept/patch");
const { mockConsole } = require("../../src/entries");
const { routeConsole } = require("../../src/entries/route");
const { refusal } = require("../support/messages");
const { useTerminal } = require("../support/terminal");

const terminal = useTerminal();
const descriptors = () => Object.getOwnPropertyDescriptors(console);

function wrap(level, seen = []) {
  const inner = console[level];
  console[level] = (...args) => (seen.push(args[0]), inner(...args));
  return () => (console[level] = inner);
}

test("restoring leaves the same object, methods and descriptors", () => {
  const { warn, info } = console;
  Object.defineProperty(console, "warn", {
    get: () => warn,
    configurable: true,
    enumerable: false,
  });
  Object.defineProperty(console, "info", { value: info, writable: true, configurable: false });
  Object.defineProperty(console, "debug", { writable: false });
  delete console.log;
  const before = descriptors();
  const mock = mockConsole(["all", "profile"]);
  console.profile("absent from this console");
  console.warn("x");
  mock.restore();
  expect(mock.counts.handled).toBe(2);
  expect(descriptors()).toEqual(before);
  expect(console).toBe(terminal.console);
});

test("a method that was set to null while mocked comes back", () => {
  const { error } = console;
  const restore = mockConsole();
  console.error = null;
  restore();
  expect(console.error).toBe(error);
});

test("a read-only method is refused, with nothing left patched", () => {
  Object.defineProperty(console, "error", { writable: false, configurable: false });
  const before = descriptors();
  expect(refusal(() => mockConsole(["log", "error"]))).toBe(
    'mockConsole: cannot replace "error": it is read-only. Do not freeze or seal its object.',
  );
  expect(descriptors()).toEqual(before);
});

test("mocks stack with fresh spies, and the innermost sees a call first", () => {
  const outer = mockConsole("log", ["a", "b"]);
  const outerSpy = console.log;
  const inner = mockConsole("log", ["a"]);
  for (const text of "abc") console.log(text);
  expect([inner.text, outer.text, terminal.stdout]).toEqual([
    "log: a\nlog: b\nlog: c",
    "log: b\nlog: c",
    "c\n",
  ]);
  expect(console.log).toHaveBeenCalledTimes(3);
  expect(outerSpy).toHaveBeenCalledTimes(2);
});

test("the outer mock may be restored first", () => {
  const before = descriptors();
  const outer = mockConsole("log");
  const inner = mockConsole("log", ["mine"]);
  outer.restore();
  console.log("mine");
  console.log("other");
  inner.restore();
  expect([inner.counts.errors, outer.counts.errors, terminal.stdout]).toEqual([2, 0, "other\n"]);
  expect(descriptors()).toEqual(before);
});

describe("a method saved while it was mocked", () => {
  let saved;
  let mock;
  beforeEach(() => {
    mock = mockConsole("warn");
    saved = console.warn;
    mock.restore();
  });

  test("prints after restore", () => {
    saved("late", 1);
    expect([terminal.stderr, mock.calls]).toEqual(["late 1\n", []]);
  });

  test("reaches the mock that is live", () => {
    const next = mockConsole("warn");
    saved("late");
    expect([terminal.stderr, next.text]).toEqual(["", "warn: late"]);
    expect(next.calls[0].origin).toMatch(/^.*patch\.test\.js/);
  });

  test("does not loop through a wrapper around itself", () => {
    console.warn = (...args) => saved(...args);
    console.warn("once");
    expect(terminal.stderr).toBe("once\n");
  });

  test("prints even where the method is gone", () => {
    console.warn = null;
    saved("still");
    expect(terminal.stderr).toBe("still\n");
  });

  test("takes itself off again when someone puts it back", () => {
    const { warn } = console;
    console.warn = saved;
    console.warn("x");
    expect([console.warn, terminal.stderr]).toEqual([warn, "x\n"]);
    console.warn = saved;
    mockConsole("warn").restore();
    expect(console.warn).toBe(warn);
  });

  test("gives way to the live mock when someone puts it back", () => {
    const next = mockConsole("warn");
    console.warn = saved;
    console.warn("x");
    expect(next.text).toBe("warn: x");
  });

  test("stays where someone has put it on another method", () => {
    const later = (console.warn = () => {});
    console.info = saved;
    mockConsole("info").restore();
    expect([console.info, console.warn]).toEqual([saved, later]);
  });
});

test("a wrapper between two mocks sees each call once, and may change it", () => {
  const outer = mockConsole("log", []);
  const inner = console.log;
  console.log = (text) => inner(`[${text}]`);
  const top = mockConsole("log", []);
  console.log("x");
  expect([top.text, outer.text, terminal.stdout]).toEqual(["log: x", "log: [x]", "[x]\n"]);
});

test("what a wrapper between two mocks logs on another level is a call of its own", () => {
  mockConsole("log");
  const outer = mockConsole("warn");
  console.log = (text) => console.warn(`moved ${text}`);
  mockConsole("log", []);
  console.log("x");
  expect(outer.text).toBe("warn: moved x");
});

test("a spy beneath a mock that is restored first stays restored", () => {
  const { error } = console;
  const spy = jest.spyOn(console, "error");
  const restore = mockConsole("error");
  spy.mockRestore();
  restore();
  expect(console.error).toBe(error);
});

test("a wrapper that was undone beneath two mocks does not come back", () => {
  const { log } = console;
  const undo = wrap("log");
  const first = mockConsole("log");
  undo();
  const second = mockConsole("log");
  first.restore();
  second.restore();
  expect(console.log).toBe(log);
});

test("undoing a wrapper between a route and a mock leaves the route in place", () => {
  const unroute = routeConsole({ prefix: { includeLevel: true } });
  const seen = [];
  const undo = wrap("log", seen);
  const mock = mockConsole("log");
  undo();
  mock.restore();
  console.log("x");
  unroute();
  expect([terminal.stdout, seen]).toEqual(["[LOG] x\n", []]);
});

test("a patch can be reinstalled only after it was taken off from beneath", () => {
  const [entry, other] = [() => {}, () => {}];
  const { log } = console;
  const undo = wrap("log");
  const patch = addPatch(console, "log", entry);
  console.log = other;
  reinstall(patch);
  expect(console.log).toBe(other);
  const above = addPatch(console, "log", () => {});
  undo();
  reinstall(patch);
  expect(console.log).toBe(log);
  removePatch(above);
  reinstall(patch);
  expect([console.log, isPatched(console, "log")]).toEqual([entry, true]);
  removePatch(patch);
  removePatch(patch);
  expect([console.log, isPatched(console, "log")]).toEqual([log, false]);
});

test.each([
  ["a Proxy", () => new Proxy(() => {}, {})],
  ["a bound copy of the patch", (entry) => entry.bind(console)],
])("%s on top is not taken for the console's own method", (_, make) => {
  const undo = wrap("log");
  const patch = addPatch(console, "log", function entry() {});
  const onTop = (console.log = make(patch.entry));
  reinstall(patch);
  const after = console.log;
  removePatch(patch);
  undo();
  expect(after).toBe(onTop);
});

test("a bound stub on a stream is not taken for the stream's own method", () => {
  const stream = Object.create({ write() {} });
  const patch = addPatch(stream, "write", function entry() {});
  const stub = (stream.write = function () {}.bind(null));
  reinstall(patch);
  expect(stream.write).toBe(stub);
});

describe("a listener", () => {
  const listened = () => {
    const stream = Object.create({ write: (text) => `wrote ${text}` });
    const stop = listenOn(stream, "write", (pass, [text]) => `heard ${text}, ${pass()}`);
    return { stream, stop };
  };

  test("gets each call under the method's name, and leaves nothing behind", () => {
    const { stream, stop } = listened();
    expect([stream.write("a"), stream.write.name]).toEqual(["heard a, wrote a", "write"]);
    stop();
    expect(Reflect.ownKeys(stream)).toEqual([]);
  });

  test("that is stopped leaves a later stub in place, and goes when that is undone", () => {
    const { stream, stop } = listened();
    const saved = stream.write;
    const stub = (stream.write = () => {});
    stop();
    expect(stream.write).toBe(stub);
    stream.write = saved;
    expect([stream.write("a"), Reflect.ownKeys(stream)]).toEqual(["wrote a", []]);
  });
});

test("a removed patch that was copied to another object stays there", () => {
  const [first, second] = [{ log() {} }, {}];
  const patch = addPatch(first, "log", () => {});
  removePatch(patch);
  const later = (first.log = () => {});
  second.log = patch.entry;
  removePatch(addPatch(second, "log", () => {}));
  expect([first.log, second.log]).toEqual([later, patch.entry]);
});

test("two copies of the package cooperate", () => {
  const before = descriptors();
  const first = mockConsole("log", []);
  jest.resetModules();
  const copy = require("../../src/entries");
  const second = copy.mockConsole("log", []);
  expect(copy.mockConsole).not.toBe(mockConsole);
  expect.extend(copy.matchers);
  console.log("x");
  expect(console).toHaveLoggedExactly(["x"]);
  expect(first).toHaveLoggedExactly(["x"]);
  first.restore();
  second.restore();
  expect(descriptors()).toEqual(before);
});
