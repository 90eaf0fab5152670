// While a route redacts, nothing that the package writes or forwards for its target has a match.
const { subscribe, unsubscribe } = require("node:diagnostics_channel");
const { Writable } = require("node:stream");
const pino = require("pino");
const browserPino = require("pino/browser");
const winston = require("winston");
const { mockConsole } = require("../../src/entries");
const { createMemoryConsole } = require("../../src/entries/route");
const { useRoutes } = require("../support/routes");

const { terminal, route } = useRoutes();
const redact = /sk-\w+/;
const tick = () => new Promise((resolve) => setImmediate(resolve));

let output;
let stream;
beforeEach(() => {
  output = "";
  stream = new Writable({ write: (chunk, _, done) => ((output += chunk), done()) });
});
afterEach(() => {
  delete process.env.DEBUG_APP;
  delete process.env.MOCK_CONSOLE;
  jest.restoreAllMocks();
});

describe.each([
  ["an excluded level", { exclude: ["error"] }],
  ["debugKey", { debugKey: "DEBUG_APP" }],
])("%s turns off all but redaction", (_, options) => {
  beforeEach(() => void (process.env.DEBUG_APP = "true"));
  const all = { redact, mute: true, prefix: { includeLevel: true }, ...options };

  test("on the console", () => {
    route(all);
    console.error("a sk-a");
    expect(terminal.stderr).toBe("a [REDACTED]\n");
  });

  test.each([
    ["pino", () => pino({}, stream)],
    [
      "winston",
      () => winston.createLogger({ transports: [new winston.transports.Stream({ stream })] }),
    ],
  ])("on %s and its children", (_, make) => {
    const target = make();
    route({ target, ...all });
    target.error("a sk-a");
    target.child({ key: "sk-b" }, { level: "debug" }).error("b sk-c");
    expect(output.match(/"(?:\w )?\[REDACTED\]"|sk-/g).sort()).toEqual([
      '"[REDACTED]"',
      '"a [REDACTED]"',
      '"b [REDACTED]"',
    ]);
  });
});

describe.each(["older", "newer"])("another route, which is %s", (age) => {
  function routes(other) {
    const both = [{ redact }, other];
    return (age === "newer" ? both : both.reverse()).map(route);
  }

  test("delivers no secret, nor one that it adds", () => {
    const calls = [];
    routes({ to: (call) => calls.push(call), tee: true, suffix: { custom: () => "sk-s" } });
    console.group("sk-g");
    console.log({ key: "sk-a" });
    expect(calls[1]).toMatchObject({
      args: [{ key: "[REDACTED]" }, "[REDACTED]"],
      groups: ["[REDACTED]"],
    });
    expect(terminal.stdout).toBe("[REDACTED] [REDACTED]\n  { key: '[REDACTED]' } [REDACTED]\n");
  });

  test("prints no secret under MOCK_CONSOLE=live", () => {
    const write = jest
      .spyOn(require("node:fs"), "writeSync")
      .mockImplementation((_, bytes) => bytes.length);
    process.env.MOCK_CONSOLE = "live";
    routes({ mute: true });
    console.log("a sk-a");
    expect(write.mock.calls.join()).toContain("a [REDACTED]");
  });

  test("delivers as it is once the redacting one has ended", () => {
    const to = createMemoryConsole();
    routes({ to })[age === "newer" ? 0 : 1]();
    console.log("sk-a");
    expect(to.stdout).toBe("sk-a\n");
  });
});

test("a route on a logger's child delivers no secret that a route on the logger redacts", () => {
  const [logger, to] = [pino({}, stream), createMemoryConsole()];
  route({ target: logger, redact });
  const child = logger.child({});
  route({ target: child, to });
  child.info("a sk-a");
  expect(to.stdout).toBe("a [REDACTED]\n");
});

test("an older route's hook still gets what only that route redacts", () => {
  route({
    redact: "Bearer",
    hooks: [(_, args) => void (args[0] = args[0].replace(/Bearer \S+/, "***"))],
  });
  route({ redact });
  console.log("Bearer hunter2 sk-a");
  expect(terminal.stdout).toBe("*** [REDACTED]\n");
});

describe("a destination that rejects", () => {
  const to = () => Promise.reject(new Error("down sk-e"));

  test("after restore leaves its line redacted", async () => {
    const restore = route({ redact, to });
    console.log("a sk-a");
    restore();
    await tick();
    expect([terminal.stdout, terminal.stderr]).toEqual([
      "a [REDACTED]\n",
      expect.stringContaining("down [REDACTED]"),
    ]);
  });

  test("does not send its line through a newer route again", async () => {
    route({ to });
    route({ prefix: { custom: () => "[app]" } });
    console.log("a");
    await tick();
    expect(terminal.stdout).toBe("[app] a\n");
  });
});

test("a mock above the route matches the secret or the mark, and shows only the mark", () => {
  route({ redact });
  const mock = mockConsole("error", ["a sk-a", "b [REDACTED]", (message) => message === "c sk-c"]);
  for (const text of ["a sk-a", "b sk-b", "c sk-c", "d sk-d"]) console.error(text);
  expect(mock.counts).toMatchObject({ handled: 3, unhandled: 1 });
  expect(mock.calls.map(({ message }) => message)).toEqual(
    [..."abcd"].map((one) => `${one} [REDACTED]`),
  );
  expect(terminal.stderr).toBe("d [REDACTED]\n");
});

test("a copy that is put in the console's place is redacted for a mock and for another route", () => {
  const to = createMemoryConsole();
  route({ redact });
  globalThis.console = { ...console };
  route({ to });
  const mock = mockConsole("log", []);
  console.log("a sk-a");
  expect([mock.calls[0].message, to.stdout]).toEqual(["a [REDACTED]", "a [REDACTED]\n"]);
});

test("winston's default logger is redacted on each level, and in its children", () => {
  const transport = new winston.transports.Stream({ stream, level: "silly" });
  winston.add(transport);
  route({ target: winston, redact });
  winston.http("sk-a");
  winston.verbose("sk-b");
  winston.child({ key: "sk-c" }).info("text");
  winston.remove(transport);
  expect(output.match(/\[REDACTED\]|sk-/g)).toEqual(Array(3).fill("[REDACTED]"));
});

test("a subscriber to pino's diagnostics gets no secret of a child's bindings or of a mixin", () => {
  const seen = [];
  const take = ({ result, arguments: args, instance }) =>
    seen.push(JSON.parse(result), args[0], instance.bindings());
  const logger = pino({ base: null, timestamp: false, mixin: () => ({ mixed: "a sk-a" }) }, stream);
  const child = logger.child({ bound: "b sk-b" });
  route({ target: logger, redact });
  subscribe("tracing:pino_asJson:end", take);
  child.info("text");
  unsubscribe("tracing:pino_asJson:end", take);
  const [mixed, bound] = [{ mixed: "a [REDACTED]" }, { bound: "b [REDACTED]" }];
  expect(seen).toEqual([{ level: 30, ...mixed, ...bound, msg: "text" }, mixed, bound]);
});

test("nor one that a serializer or a formatter adds", () => {
  const seen = [];
  const take = ({ result }) => seen.push(result);
  const serializers = { user: (id) => ({ id, key: `sk-${id}` }) };
  const formatters = { log: (fields) => ({ ...fields, added: "sk-f" }) };
  const logger = pino({ base: null, timestamp: false, serializers, formatters }, stream);
  route({ target: logger, redact });
  subscribe("tracing:pino_asJson:end", take);
  logger.info({ user: 7 });
  unsubscribe("tracing:pino_asJson:end", take);
  const line = `{"level":30,"user":{"id":7,"key":"[REDACTED]"},"added":"[REDACTED]"}\n`;
  expect([seen, output]).toEqual([[line], line]);
});

test("a console method that was saved before the route is redacted until the route ends", () => {
  const { log, error, dir } = console;
  const restore = route({ redact, mute: true });
  log("a %s", "sk-a");
  dir({ key: "sk-b" });
  error(["sk-c"]);
  restore();
  log("sk-d");
  expect([terminal.stdout, terminal.stderr]).toEqual([
    "a [REDACTED]\n{ key: '[REDACTED]' }\nsk-d\n",
    "[ '[REDACTED]' ]\n",
  ]);
});

test("a saved method's values are searched by themselves, as a routed one's are", () => {
  const { log, error } = console;
  route({ redact: [/^sk-\w+$/, /"token":"[^"]*"/] });
  log("key", "sk-a");
  error({ token: "hunter2" });
  expect([terminal.stdout, terminal.stderr]).toEqual([
    "key [REDACTED]\n",
    expect.stringMatching(/^(?![^]*hunter2).*\[REDACTED\]/),
  ]);
});

describe("pino's build for browsers", () => {
  test("is redacted in a new child, and once its level is set", () => {
    const lines = [];
    const write = ({ key, msg }) => lines.push([key, msg]);
    const logger = browserPino({ browser: { write } });
    const restore = route({ target: logger, redact });
    const child = logger.child({ key: "sk-a" });
    child.info("b sk-b");
    logger.level = "debug";
    logger.debug("c sk-c");
    restore();
    child.info("d");
    expect(lines).toEqual([
      ["[REDACTED]", "b [REDACTED]"],
      [undefined, "c [REDACTED]"],
      ["sk-a", "d"],
    ]);
  });

  test("is refused with transmit, which no outlet sees", () => {
    const target = browserPino({ browser: { transmit: { send() {} } } });
    expect(() => route({ target, redact })).toThrow("Send them from pino's browser.write instead.");
    expect(route({ target, mute: true })).toBeInstanceOf(Function);
  });
});
