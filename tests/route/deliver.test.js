const { Writable } = require("node:stream");
const pino = require("pino");
const winston = require("winston");
const { useRoutes } = require("../support/routes");

const { terminal, route } = useRoutes();
const tick = () => new Promise((resolve) => setTimeout(resolve, 10));

describe.each([
  [
    "pino",
    "msg",
    (stream) =>
      pino(
        {
          level: "debug",
          base: null,
          timestamp: false,
          formatters: { level: (level) => ({ level }) },
        },
        stream,
      ),
  ],
  [
    "winston",
    "message",
    (stream) =>
      winston.createLogger({
        level: "debug",
        transports: [new winston.transports.Stream({ stream })],
      }),
  ],
])("a real %s logger", (name, text, create) => {
  let logger;
  let lines;
  beforeEach(() => {
    lines = [];
    logger = create(
      new Writable({ write: (chunk, _, done) => (lines.push(JSON.parse(chunk)), done()) }),
    );
  });

  test("gets each call in its own convention", async () => {
    route({ to: logger, levelFromFirstArgument: true });
    console.log("user %s is %o", "ann", { a: 1 }, { id: 7 }, [1]);
    console.warn({ level: "spoofed" });
    console.assert(false, "bad");
    console.assert(true);
    console.count("n");
    console.log("debug", "named");
    console.log("shout", "unnamed");
    console.error("failed:", new Error("boom"));
    await tick();
    const stack = expect.stringMatching(/^Error: boom\n/);
    expect(lines).toEqual([
      { level: "info", [text]: "user ann is { a: 1 } [ 1 ]", id: 7 },
      { level: "warn", [text]: "{ level: 'spoofed' }" },
      { level: "error", [text]: "Assertion failed: bad" },
      { level: "info", [text]: "n: 1" },
      { level: "debug", [text]: "named" },
      { level: "info", [text]: "shout unnamed" },
      {
        level: "error",
        [text]: "failed: boom",
        ...(name === "pino" ? { err: expect.objectContaining({ stack }) } : { stack }),
      },
    ]);
    expect(terminal.stdout + terminal.stderr).toBe("");
  });

  test("can be the target, children included, and is left as it was", async () => {
    const before = Object.getOwnPropertyNames(logger);
    const restore = route({
      target: logger,
      mute: "noise",
      redact: /sk-\w+/,
      prefix: { includeLevel: true },
      suffix: { custom: () => "!" },
      clearOnLoad: true,
    });
    logger.info("noise");
    if (name === "pino") logger.warn({ key: "sk-a" }, "with fields");
    else logger.warn("with fields", { key: "sk-a" });
    logger.child({ part: "db" }).error("sk-b");
    restore();
    logger.info("noise");
    await tick();
    expect(lines).toEqual([
      { level: "warn", [text]: "[WARN] with fields !", key: "[REDACTED]" },
      { level: "error", [text]: "[ERROR] [REDACTED] !", part: "db" },
      { level: "info", [text]: "noise" },
    ]);
    expect(Object.getOwnPropertyNames(logger)).toEqual(before);
  });

  test("is redacted as the target in its other forms too", async () => {
    route({ target: logger, redact: /sk-\w+/ });
    if (name === "pino") {
      logger.fatal("key %s", "sk-a");
      logger.info(new Error("key sk-b"));
    } else {
      logger.log("verbose", "key sk-a");
      logger.log({ level: "info", message: "key sk-b" });
    }
    await tick();
    expect(lines.map((line) => line[text])).toEqual(["key [REDACTED]", "key [REDACTED]"]);
  });
});

test("a muted call to winston returns the logger", () => {
  const logger = winston.createLogger({ silent: true });
  const child = logger.child({});
  route({ target: logger, mute: ["noise"] });
  expect([logger.info("noise") === logger, child.info("noise") === child]).toEqual([true, true]);
});

describe("a pino logger as the target", () => {
  let lines;
  const make = () => {
    lines = [];
    return pino({ base: null, timestamp: false }, { write: (line) => lines.push(line.trim()) });
  };

  test("follows its parent's level, under the route and after it", () => {
    const parent = make();
    const child = parent.child({});
    const restore = route({ target: child, prefix: { includeLevel: true } });
    parent.level = "debug";
    child.debug("a");
    parent.level = "warn";
    child.info("b");
    restore();
    parent.level = "trace";
    child.trace("c");
    expect(lines.map((line) => JSON.parse(line).msg)).toEqual(["[DEBUG] a", "c"]);
  });

  test("is decorated once by its own route, and once by its parent's", () => {
    const parent = make();
    const child = parent.child({});
    route({ target: parent, prefix: { custom: () => "parent" } });
    route({ target: child, prefix: { custom: () => "child" } });
    child.info("a");
    expect(lines).toEqual(['{"level":30,"msg":"parent child a"}']);
  });

  test("has one message where that is among the fields", () => {
    const logger = make();
    route({ target: logger, prefix: { includeLevel: true } });
    logger.info({ msg: "hello" });
    expect(lines).toEqual(['{"level":30,"msg":"[INFO] hello"}']);
  });
});

test("an adaptor gets the nearest level that it knows", () => {
  const log = jest.fn();
  route({
    to: { isLogLevel: (level) => ["info", "error", "audit"].includes(level), log },
    levelFromFirstArgument: true,
    tee: true,
  });
  console.log("a %d", 1);
  console.warn("b");
  console.log("audit", "c");
  console.log("error");
  expect(log.mock.calls).toEqual([
    ["info", "a %d", 1],
    ["error", "b"],
    ["audit", "c"],
    ["info", "error"],
  ]);
  expect([terminal.stdout, terminal.stderr]).toEqual(["a 1\nc\nerror\n", "b\n"]);
});

test("a console-like object gets text for the methods that it lacks", () => {
  const to = { log: jest.fn(), error: jest.fn() };
  route({ to });
  console.info("a", 1);
  console.assert(false, "b");
  console.time("t");
  console.timeEnd("t");
  expect(to.log.mock.calls).toEqual([["a", 1], [expect.stringMatching(/^t: /)]]);
  expect(to.error.mock.calls).toEqual([["Assertion failed: b"]]);
});

test("a function gets the call's record", () => {
  const calls = [];
  route({ to: (call) => calls.push(call) });
  console.warn("a %d", 1);
  expect(calls).toMatchObject([{ level: "warn", message: "a 1", location: { file: __filename } }]);
});

test("a level in the first argument also applies to the original console", () => {
  route({ levelFromFirstArgument: true, prefix: { includeLevel: true } });
  console.log("warn", "text");
  console.log("clear", "text");
  expect([terminal.stderr, terminal.stdout]).toEqual(["[WARN] text\n", "[LOG] clear text\n"]);
});

test("any object with such methods can be the target", () => {
  const target = {
    lines: [],
    info(...args) {
      return this.lines.push(args);
    },
  };
  route({ target, redact: "x" });
  expect([target.info("x", 1), target.lines]).toEqual([1, [["[REDACTED]", 1]]]);
});

describe("faults", () => {
  const broken = () => {
    throw new Error("broken sk-fault");
  };

  test.each([
    ["hooks[1]", { hooks: [(_, args) => void args.pop(), broken] }],
    ["the destination", { to: broken }],
    ["the destination", { to: broken, tee: true }],
    ["the destination", { to: async () => broken() }],
    ["a pattern", { mute: broken }],
    ["prefix or suffix", { suffix: { custom: broken } }],
  ])(
    "when %s throws, each line goes to the original, redacted, with one report",
    async (step, options) => {
      route({ redact: /sk-\w+/, ...options });
      console.log("one sk-a");
      console.log("two");
      await tick();
      expect(terminal.stdout).toBe("one [REDACTED]\ntwo\n");
      expect(terminal.stderr.match(/routeConsole.*/g)).toEqual([
        `routeConsole: ${step} threw. Its lines go to the original method instead. Error: broken [REDACTED]`,
      ]);
    },
  );

  test.each([
    ["a hook", { hooks: [() => (console.log("saw sk-a"), "mute")] }],
    ["a destination", { to: () => console.log("saw sk-a") }],
    ["a destination, later", { to: () => void setImmediate(() => console.log("saw sk-a")) }],
  ])("%s that logs does not recurse", async (_, options) => {
    route({ redact: /sk-\w+/, ...options });
    console.log("x");
    await tick();
    expect(terminal.stdout).toBe("saw [REDACTED]\n");
  });

  test("a winston logger that writes to the console does not recurse", async () => {
    const transport = new winston.transports.Console();
    route({ to: winston.createLogger({ transports: [transport] }) });
    transport.log = (info, done) => (console.log(`logged ${info.message}`), done());
    console.log("x");
    await tick();
    expect(terminal.stdout).toBe("logged x\n");
  });
});
