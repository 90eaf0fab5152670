const { once } = require("node:events");
const { mkdtempSync, readFileSync, rmSync } = require("node:fs");
const { tmpdir } = require("node:os");
const { join } = require("node:path");
const { Writable } = require("node:stream");
const winston = require("winston");
const { useRoutes } = require("../support/routes");

const { terminal, route } = useRoutes();
const SECRET = /sk-\w+/;
const MARK = "[REDACTED]";
const { format, transports } = winston;
const tick = () => new Promise((resolve) => setImmediate(resolve));

let lines;
let stream;
beforeEach(() => {
  lines = [];
  stream = new Writable({ write: (chunk, _, done) => (lines.push(String(chunk).trim()), done()) });
});

describe.each(["pino-9", "pino"])("%s", (name) => {
  const pino = require(name);
  const make = (options, to = stream) => pino({ base: null, timestamp: false, ...options }, to);

  test.each(["target", "to"])("as %s, what it adds to a line is redacted", (role) => {
    const logger = make({
      msgPrefix: "sk-a ",
      formatters: { log: (fields) => ({ ...fields, added: "sk-b" }) },
      hooks: { streamWrite: (line) => line.replace("hook", "sk-c") },
    }).child({ bound: "sk-d" });
    route({ [role]: logger, redact: SECRET });
    (role === "to" ? console : logger).info("hook");
    expect(lines.map(JSON.parse)).toEqual([
      { level: 30, bound: MARK, added: MARK, msg: `${MARK} ${MARK}` },
    ]);
  });

  test.each([
    ["a secret that JSON escapes", 'a"b\\\n', [{ k: '<a"b\\\n>' }], '"k":"<[REDACTED]>"'],
    [
      "a secret that is escaped twice",
      'a"b',
      ["%j", { k: 'a"b' }],
      '"msg":"{\\"k\\":\\"[REDACTED]\\"}"',
    ],
    ["an anchored pattern", /^abc$/, [{ k: ["abc", "abcd"] }], '"k":["[REDACTED]","abcd"]'],
    ["an anchored pattern under %s", /^abc$/, ["key %s", "abc"], '"msg":"key [REDACTED]"'],
    ["a secret in two arguments", /Bearer \w+/, ["Bearer %s", "abc"], '"msg":"[REDACTED]"'],
    ["a part of a number", /4242/, [{ n: -142425.5 }], '"n":"[REDACTED]"'],
    ["a greedy pattern", /k=\S+/, [{ url: "/?k=a", n: 1 }], '"url":"/?[REDACTED]","n":1'],
    ["a key and its value", /"pw":"\w+"/, [{ pw: "a", n: 1 }], '"pw":"[REDACTED]","n":1'],
    [
      "a key and its object",
      /auth: {.*?}/,
      [{ auth: { a: 1 }, n: 1 }],
      '"auth":{"a":"[REDACTED]"},"n":1',
    ],
    [
      "a Buffer",
      SECRET,
      [{ b: Buffer.from("sk-a") }],
      '"b":{"type":"Buffer","data":["[REDACTED]"]}',
    ],
    ["a Uint8Array", SECRET, [{ b: new Uint8Array(Buffer.from("sk-a")) }], '"b":"[REDACTED]"'],
  ])("%s is redacted", (_, redact, args, fields) => {
    const logger = make();
    route({ target: logger, redact });
    logger.info(...args);
    expect(lines).toEqual([`{"level":30,${fields}}`]);
  });

  test("a child's own level is redacted, and an excluded level is not", () => {
    const logger = make();
    route({ target: logger, redact: SECRET, exclude: ["warn"] });
    logger.child({}, { customLevels: { audit: 35 } }).audit("sk-a");
    logger.warn("sk-b");
    expect(lines.map((line) => JSON.parse(line).msg)).toEqual([MARK, "sk-b"]);
  });

  test("each stream of a multistream gets no secret, in the line or beside it", () => {
    let told;
    const metadata = {
      [Symbol.for("pino.metadata")]: true,
      write() {
        told = [this.lastMsg, this.lastObj, this.lastLogger.bindings()];
      },
    };
    const logger = make({}, pino.multistream([{ stream }, { stream: metadata }]));
    route({ target: logger, redact: SECRET });
    logger.child({ bound: "sk-a" }).info({ key: "sk-b" }, "sk-c");
    expect({ told, lines: lines.map(JSON.parse) }).toEqual({
      told: [MARK, { key: MARK }, { bound: MARK }],
      lines: [{ level: 30, bound: MARK, key: MARK, msg: MARK }],
    });
  });

  test("as a destination, its own lines are left alone", () => {
    const logger = make();
    route({ to: logger, redact: SECRET });
    console.log("sk-a");
    logger.info("sk-b");
    expect(lines.map((line) => JSON.parse(line).msg)).toEqual([MARK, "sk-b"]);
  });
});

describe("winston", () => {
  const adding = (fields) => format((info) => Object.assign(info, fields))();
  const make = (transport, options) =>
    winston.createLogger({ transports: [transport], ...options });

  test.each(["target", "to"])("as %s, what either format adds is redacted", (role) => {
    const own = format.combine(adding({ late: "sk-b" }), format.json());
    const logger = make(new transports.Stream({ stream, format: own }), {
      format: adding({ early: "sk-a" }),
    });
    const child = logger.child({ bound: "sk-c" });
    route({ [role]: role === "to" ? child : logger, redact: SECRET });
    (role === "to" ? console : child).info("text");
    expect(lines.map(JSON.parse)).toEqual([
      { level: "info", message: "text", early: MARK, late: MARK, bound: MARK },
    ]);
  });

  test("a child is refused as the target, with the fix", () => {
    const child = make(new transports.Stream({ stream })).child({});
    expect(() => route({ target: child })).toThrow(
      "is a winston child, whose write cannot be replaced. Pass its parent.",
    );
  });

  test("a value is found by itself in a layout of one's own", () => {
    const layout = format.printf(({ message, user }) => `${message} ${user.key}/${user.pw} abcd`);
    const logger = make(new transports.Stream({ stream }), { format: layout });
    route({ target: logger, redact: [/^abc$/, /pw: '.*?'/] });
    logger.info("text", { user: { key: "abc", pw: "hunter2" } });
    expect(lines).toEqual([`text ${MARK}/${MARK} abcd`]);
  });

  test.each([
    [
      "a transport",
      (logger, take) =>
        logger.add(new winston.Transport({ log: (info, done) => (take(info), done()) })),
    ],
    [
      "a stream of objects",
      (logger, take) =>
        logger.add(
          new transports.Stream({
            stream: new Writable({
              objectMode: true,
              write: (info, _, done) => (take(info), done()),
            }),
          }),
        ),
    ],
    ["a listener for data", (logger, take) => logger.on("data", take)],
    ["a listener for logged", (logger, take) => logger.transports[0].on("logged", take)],
  ])("%s gets the object redacted", async (_, attach) => {
    const logger = make(new transports.Stream({ stream }));
    route({ target: logger, redact: SECRET });
    const infos = [];
    attach(logger, (info) => infos.push(info));
    const user = { key: "sk-a" };
    logger.info("sk-b", { user });
    await tick();
    const expected = { level: "info", message: MARK, user: { key: MARK } };
    expect({ sent: JSON.parse(JSON.stringify(infos)), lines: lines.map(JSON.parse), user }).toEqual(
      {
        sent: [expected],
        lines: [expected],
        user: { key: "sk-a" },
      },
    );
  });

  test("a line is redacted that waits for a first transport", async () => {
    const logger = winston.createLogger();
    route({ target: logger, redact: SECRET });
    logger.info("sk-a");
    logger.add(new transports.Stream({ stream }));
    await tick();
    expect([lines, terminal.stderr.includes("sk-")]).toEqual([
      [`{"level":"info","message":"${MARK}"}`],
      false,
    ]);
  });

  test("lines that are queued when the route ends are redacted, and later ones are not", async () => {
    const messages = [];
    const slow = new winston.Transport({
      log: ({ message }, done) => (messages.push(message), setImmediate(done)),
    });
    const logger = make(slow);
    const restore = route({ target: logger, redact: SECRET });
    for (let i = 0; i < 60; i++) logger.info("sk-a");
    restore();
    for (let i = 0; i < 70; i++) await tick();
    logger.info("sk-b");
    expect(messages).toEqual([...Array(60).fill(MARK), "sk-b"]);
  });

  test("a file gets every line redacted", async () => {
    const folder = mkdtempSync(join(tmpdir(), "route-"));
    const file = new transports.File({ filename: join(folder, "log") });
    const logger = make(file, { format: format.simple() });
    await once(file, "open");
    route({ to: logger, redact: SECRET });
    const padding = "x".repeat(500);
    for (let i = 0; i < 100; i++) console.log(padding, "sk-a");
    const expected = `info: ${padding} ${MARK}\n`.repeat(100);
    const read = () => readFileSync(join(folder, "log"), "utf8");
    while (read().split("\n").length <= 100) await tick();
    const written = read();
    logger.close();
    rmSync(folder, { recursive: true });
    expect(written).toBe(expected);
  });
});
