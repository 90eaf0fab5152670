const { mockConsole } = require("../../src/entries");
const { inFile } = require("../support/messages");
const { useTerminal } = require("../support/terminal");

const terminal = useTerminal();
const messages = (mock) => mock.calls.map((call) => call.message);

test("placeholders are filled in, and args stay raw", () => {
  const mock = mockConsole("error", ["needs a key prop"]);
  console.error("Each child needs a %s prop", "key");
  expect(mock.expected()).toBe(true);
  expect(mock.calls).toEqual([
    {
      level: "error",
      args: ["Each child needs a %s prop", "key"],
      message: "Each child needs a key prop",
      origin: expect.stringMatching(/^ +at .*call\.test\.js:10:11/),
      location: { file: __filename, line: 10, column: 11 },
      groups: [],
    },
  ]);
});

const circular = { name: "loop" };
circular.self = circular;

test.each([
  ["an Error", [new Error("boom")], /^Error: boom$/],
  ["undefined", [undefined], /^undefined$/],
  ["null", [null], /^null$/],
  ["a Symbol", [Symbol("s")], /^Symbol\(s\)$/],
  ["a circular object", [circular], /name: 'loop', self: \[Circular \*1\]/],
  ["missing", [], /^$/],
])("a first argument that is %s is recorded", (_, args, pattern) => {
  const mock = mockConsole("error", [pattern]);
  console.error(...args);
  expect(mock.counts).toEqual({ matches: 1, handled: 1, unhandled: 0, errors: 1 });
});

test("a message shows an object or function as it was when logged", () => {
  const mock = mockConsole();
  const state = { step: 1 };
  const handler = () => {};
  console.log("state", state);
  console.log(handler);
  state.step = handler.extra = 2;
  expect(messages(mock)).toEqual(["state { step: 1 }", "[Function: handler]"]);
  expect(mock.calls[0].args[1]).toBe(state);
});

test("colour codes are no part of a message, but are passed on", () => {
  const mock = mockConsole("log", []);
  console.log("\x1b[1;31mred\x1b[0m and \x1b[38:5:1mmore\x1b[m");
  expect(mock.text).toBe("log: red and more");
  expect(terminal.stdout).toContain("\x1b[1;31mred");
});

describe("a value that cannot be formatted", () => {
  const hostile = {
    [Symbol.for("nodejs.util.inspect.custom")]() {
      throw new Error("no");
    },
  };

  test.each([
    ["log", ["before", hostile, 1], "before [unprintable object] 1", "stdout"],
    ["log", ["%j", 1n], "%j 1n", "stdout"],
    ["table", [[1], 5], "[ 1 ] 5", "stdout"],
    ["trace", [hostile], "[unprintable object]", "stderr"],
    ["assert", [0, "x", hostile], "0 x [unprintable object]", "stderr"],
  ])("gets a stand-in from %s, also when it is passed on", (level, args, text, stream) => {
    const mock = mockConsole(level, []);
    console[level](...args);
    expect(messages(mock)).toEqual([text]);
    expect(terminal[stream]).toContain(text);
  });

  test("does not throw as the label of a counter or timer", () => {
    const mock = mockConsole("all", []);
    for (const level of ["count", "countReset", "time", "timeLog", "timeEnd"]) {
      console[level](Symbol("label"));
      console[level](Object.create(null));
    }
    expect(messages(mock)).toHaveLength(6);
    expect(terminal.stdout).toContain("Symbol(label): 1\n");
  });

  test("may be a revoked proxy", () => {
    const { proxy, revoke } = Proxy.revocable({}, {});
    revoke();
    const mock = mockConsole("log");
    console.log(proxy);
    expect(mock.counts.handled).toBe(1);
  });
});

test("one call is one record, even where the console calls itself", () => {
  const mock = mockConsole("all", []);
  console.table([{ a: 1 }]);
  console.trace("here");
  console.assert(false, "bad %d", 1);
  console.count();
  console.group("g");
  expect(mock.calls.map((call) => call.level)).toEqual([
    "table",
    "trace",
    "assert",
    "count",
    "group",
  ]);
  expect(messages(mock).slice(1)).toEqual([
    "Trace: here",
    "Assertion failed: bad 1",
    "default: 1",
    "g",
  ]);
  expect(terminal.stdout).toBe(`${mock.calls[0].message}\ndefault: 1\ng\n`);
});

test("a passing assert is no record, though the spy sees it", () => {
  const mock = mockConsole("assert");
  console.assert(true, "fine");
  console.assert(false);
  console.assert(0, "got", { a: 1 });
  expect(messages(mock)).toEqual(["Assertion failed", "Assertion failed: got { a: 1 }"]);
  expect(console.assert).toHaveBeenCalledTimes(3);
});

test("dir follows its options, and a bare trace has no colon", () => {
  const mock = mockConsole(["dir", "trace"]);
  console.dir({ a: { b: 1 } }, { depth: 0, colors: true });
  console.dir({ [Symbol.for("nodejs.util.inspect.custom")]: () => "custom" });
  console.trace();
  expect(messages(mock)).toEqual(["{ a: [Object] }", expect.stringContaining("Symbol("), "Trace"]);
});

test("methods that print nothing are recorded only when named", () => {
  const all = mockConsole("all");
  console.clear();
  console.groupEnd();
  expect(all.calls).toEqual([]);
  expect(console.clear).toHaveBeenCalledTimes(1);
  const named = mockConsole(["all", "clear"]);
  console.clear();
  expect(named.text).toBe("clear: ");
});

describe("groups", () => {
  test("are known even when only another level is mocked", () => {
    const mock = mockConsole("error");
    console.group("outer %d", 1);
    console.groupCollapsed("inner");
    console.error("a");
    console.groupEnd();
    console.error("b");
    console.groupEnd();
    console.groupEnd();
    console.error("c");
    console.log("after");
    expect(mock.calls.map((call) => call.groups)).toEqual([["outer 1", "inner"], ["outer 1"], []]);
    expect(terminal.stdout).toBe("outer 1\n  inner\nafter\n");
  });

  test("that were swallowed do not close one that printed", () => {
    mockConsole("group", ["hidden"]);
    console.group("shown");
    console.group("hidden");
    console.groupEnd();
    console.log("inside");
    expect(terminal.stdout).toBe("shown\n  inside\n");
  });

  test("are forgotten with the last mock, and not before", () => {
    const first = mockConsole("all");
    console.group("left open");
    const second = mockConsole("log");
    second.restore();
    second.restore();
    const third = mockConsole("log");
    console.log("x");
    third.restore();
    first.restore();
    const fourth = mockConsole("log");
    console.log("x");
    expect([third.calls[0].groups, fourth.calls[0].groups]).toEqual([["left open"], []]);
  });

  test("leave an earlier spy on console.group usable", () => {
    jest.spyOn(console, "group");
    mockConsole("error");
    console.group("g");
    expect(console.group).toHaveBeenCalledWith("g");
  });
});

test("counters count by label, and reset", () => {
  console.countReset = () => {};
  const mock = mockConsole("count");
  console.count("a");
  console.count("a");
  console.count(7);
  console.countReset("a");
  console.count("a");
  expect(messages(mock)).toEqual(["a: 1", "a: 2", "7: 1", "a: 1"]);
});

describe("timers", () => {
  test.each(["timeLog", "timeEnd"])("give %s its duration", (level) => {
    const mock = mockConsole(level);
    console.time("load");
    console[level]("load", { n: 1 });
    const data = level === "timeLog" ? " \\{ n: 1 \\}" : "";
    expect(mock.calls[0].message).toMatch(new RegExp(`^load: \\d+(\\.\\d{1,3})?ms${data}$`));
    expect(mock.text).toContain(`${level}: load: <time>`);
  });

  test("give a long duration in seconds", () => {
    const now = jest.spyOn(performance, "now").mockReturnValueOnce(500).mockReturnValueOnce(3000);
    let mock;
    jest.isolateModules(() => (mock = require("../../src/entries").mockConsole("timeEnd")));
    console.time("load");
    console.timeEnd("load");
    now.mockRestore();
    expect(messages(mock)).toEqual(["load: 2.500s"]);
  });

  test("end with timeEnd", () => {
    const mock = mockConsole("all");
    console.time("t");
    console.timeEnd("t");
    console.timeEnd("t");
    expect(messages(mock)).toEqual([expect.stringMatching(/^t: /), "t"]);
  });

  test("print their end once, whether or not their start was swallowed", () => {
    mockConsole(
      ["time", "timeEnd"],
      [(_, level, origin) => level === "time" && /swallow/.test(origin)],
    );
    (function swallow() {
      console.time("a");
    })();
    console.time("b");
    console.timeEnd("a");
    console.timeEnd("b");
    expect(terminal.stdout).toMatch(/^a: [\d.]+ms\nb: [\d.]+ms\n$/);
  });
});

describe("location", () => {
  const deep = inFile(
    "/app/node_modules/lib/index.js",
    "function deep(n, target) { return n ? deep(n - 1, target) : target.warn('x'); }",
  );

  test("is the nearest project frame, whatever Error.stackTraceLimit is", () => {
    const mock = mockConsole("warn");
    const limit = Error.stackTraceLimit;
    Error.stackTraceLimit = 1;
    deep(60, console);
    expect(Error.stackTraceLimit).toBe(1);
    Error.stackTraceLimit = limit;
    expect(mock.calls[0].location.file).toBe(__filename);
    expect(mock.calls[0].origin).toMatch(/^ +at deep \(\/app\/node_modules/);
  });

  test("is absent where no project frame is near", () => {
    const mock = mockConsole("warn");
    deep(200, console);
    expect(mock.calls[0].location).toBeUndefined();
  });
});
