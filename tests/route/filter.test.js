const { mockConsole } = require("../../src/entries");
const { routeConsole } = require("../../src/entries/route");
const { inFile, refusal } = require("../support/messages");
const { useRoutes } = require("../support/routes");

const { terminal, route } = useRoutes();
const library = inFile("/app/node_modules/loud/index.js", "(target, text) => target.log(text)");

test.each([
  [{}, "[api] a|[db] b|42|lib"],
  [{ mute: true }, ""],
  [{ mute: true, enabled: false }, "[api] a|[db] b|42|lib"],
  [{ mute: false, only: [], includeNamespaces: [] }, "[api] a|[db] b|42|lib"],
  [{ mute: ["api", /\d/] }, "[db] b|lib"],
  [{ mute: { from: "node_modules/loud" } }, "[api] a|[db] b|42"],
  [{ only: [{ via: "node_modules/loud" }, "db"] }, "[db] b|lib"],
  [{ only: "[", mute: "db" }, "[api] a"],
  [{ includeNamespaces: ["[api]", "b"] }, "[api] a|42"],
  [{ includeNamespaces: ["["], excludeNamespaces: ["[api]", "4"] }, "[db] b|42"],
])("%j lets through %j", (options, expected) => {
  route(options);
  for (const value of ["[api] a", "[db] b", 42]) console.log(value);
  library(console, "lib");
  expect(terminal.stdout.trim().replaceAll("\n", "|")).toBe(expected);
});

test("excluded levels are left alone, also those that print through another", () => {
  const { error } = console;
  route({ mute: true, exclude: ["error", "table"] });
  console.table(["cell"]);
  console.log("muted");
  expect(console.error).toBe(error);
  expect(terminal.stdout).toMatch(/cell[^]*┘\n$/);
});

test("a muted group does not close one that printed", () => {
  route({ mute: "hidden" });
  console.group("shown");
  console.group("hidden");
  console.groupEnd();
  console.log("inside");
  expect(terminal.stdout).toBe("shown\n  inside\n");
});

test("a timer whose end is muted can be started again", () => {
  const timers = jest.spyOn(console, "time");
  route({ mute: [/ms$/] });
  for (let i = 0; i < 2; i++) {
    console.time("db");
    console.timeEnd("db");
  }
  expect([terminal.stdout, timers.mock.calls.length]).toEqual(["", 1]);
});

test.each([
  [{ mute: "deprecated" }, true],
  [{ only: "deprecated" }, true],
  [{ mute: "broken" }, false],
])("under %j, an error from deprecated.js prints: %p", (options, prints) => {
  route(options);
  console.error(inFile("/app/deprecated.js", '() => new TypeError("broken")')());
  expect(terminal.stderr.includes("TypeError: broken")).toBe(prints);
});

describe("debugKey", () => {
  afterEach(() => {
    delete process.env.DEBUG_APP;
    delete globalThis.localStorage;
  });

  test.each([
    ["an environment variable", (value) => (process.env.DEBUG_APP = value)],
    [
      "localStorage",
      (value) => (globalThis.localStorage = { getItem: (key) => key === "DEBUG_APP" && value }),
    ],
  ])("turns routing off while %s is true", (_, set) => {
    route({ mute: true, debugKey: "DEBUG_APP" });
    console.log("before");
    set("true");
    console.log("during");
    set("false");
    console.log("after");
    expect(terminal.stdout).toBe("during\n");
  });
});

test("clearOnLoad clears once, unless the route is off", () => {
  const clear = (console.clear = jest.fn());
  route({ clearOnLoad: true, enabled: false });
  route({ clearOnLoad: true, mute: true });
  console.clear();
  expect(clear).toHaveBeenCalledTimes(1);
});

test("hooks run in order, may edit args, skip the rest or mute", () => {
  const args = [];
  route({
    hooks: [
      (level, given) => void (given[0] = `${level}:${given[0]}`),
      (_, [text]) =>
        text.endsWith("pass") ? "passthrough" : text.endsWith("mute") ? "mute" : undefined,
      (_, given) => void (given.push("last"), args.push(given)),
    ],
  });
  for (const text of ["a", "pass", "mute"]) console.info(text);
  expect([terminal.stdout, args.length]).toEqual(["info:a last\ninfo:pass\n", 1]);
});

test("routes stack with each other and with mocks, and restore in any order", () => {
  const before = Object.getOwnPropertyDescriptors(console);
  const mock = mockConsole("log", []);
  const inner = routeConsole({ prefix: { custom: () => "inner" } });
  const outer = routeConsole({ prefix: { custom: () => "outer" } });
  console.log("a");
  expect(console.log).toHaveBeenCalledWith("inner outer a");
  inner[Symbol.dispose]();
  mock.restore();
  console.log("b");
  outer();
  outer();
  expect(terminal.stdout).toBe("inner outer a\nouter b\n");
  expect(Object.getOwnPropertyDescriptors(console)).toEqual(before);
});

test("MOCK_CONSOLE=live prints a muted call, redacted, and no mock counts it", () => {
  const write = jest
    .spyOn(require("node:fs"), "writeSync")
    .mockImplementation((_, bytes) => bytes.length);
  const mock = mockConsole("log");
  process.env.MOCK_CONSOLE = "live";
  route({ mute: true, redact: "secret" });
  delete process.env.MOCK_CONSOLE;
  console.log("a secret");
  const written = write.mock.calls.join();
  write.mockRestore();
  expect([written, mock.calls]).toEqual([expect.stringContaining("a [REDACTED]"), []]);
});

test.each([
  [{ muted: true }, '"muted" is not an option. Did you mean "mute"?'],
  [{ mute: 1 }, "mute: 1 is not a pattern."],
  [{ only: [""] }, 'only: "" would match anything.'],
  [{ exclude: ["errors"] }, 'exclude: "errors" is not a console method. Did you mean "error"?'],
  [{ target: null }, "target must be an object, but is null."],
  [{ target: {} }, "target has no method such as log, warn or error."],
  [{ hooks: [1] }, "hooks must be an array of functions, but is an Array."],
  [
    { includeNamespaces: "api" },
    'includeNamespaces must be an array of non-empty strings, but is "api".',
  ],
  [
    { prefix: { includeTimestamp: "utc" } },
    'prefix: "utc" is not a timestamp format. Use one of: off, time, iso, elapsed.',
  ],
  [
    { suffix: { includeUser: true } },
    'suffix: "includeUser" is not an option. Did you mean "includeUserId"?',
  ],
  [{ redact: [5] }, "redact: 5 is not text."],
  [{ to: { log() {} } }, "to is an Object, which cannot take calls."],
  [
    { to: { isLogLevel() {} }, enabled: false },
    "to is an Object, which cannot take calls. Pass a winston or pino logger, a function, an adaptor with both isLogLevel and log",
  ],
  [{ to: "file.log" }, 'to is "file.log", which cannot take calls.'],
])("%p is refused before anything is patched or cleared", (options, message) => {
  console.clear = jest.fn();
  const before = { ...console };
  expect(refusal(() => routeConsole({ clearOnLoad: true, ...options }))).toContain(
    `routeConsole: ${message}`,
  );
  expect({ ...console }).toEqual(before);
  expect(console.clear).not.toHaveBeenCalled();
});
