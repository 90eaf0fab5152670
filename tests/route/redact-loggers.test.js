const { once } = require("node:events");
const { mkdtempSync, readFileSync, rmSync } = require("node:fs");
const { IncomingMessage, ServerResponse } = require("node:http");
const { Socket } = require("node:net");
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

const base64 = (text) => Buffer.from(text).toString("base64");

class Token {
  #text;
  constructor(text) {
    this.#text = text;
  }
  reveal() {
    return this.#text;
  }
  toString() {
    return this.#text;
  }
}

function request(authorization = "none") {
  const req = new IncomingMessage(new Socket());
  return Object.assign(req, {
    method: "GET",
    url: "/",
    headers: { host: "x.test", authorization },
  });
}

/** A pattern, a field, how a serializer or a format writes it, and what that must give. */
const REWRITTEN = [
  ["joins an anchored match by toString", /^abc$/, new Token("abc"), (k) => `k=${k}`, `k=${MARK}`],
  ["joins an array with an anchored match", /^abc$/, ["abc", "d"], String, `${MARK},d`],
  ["joins an array that matches as it prints", /\[ 'a', 'b' \]/, ["a", "b"], String, MARK],
  ["joins an array that matches as JSON", /\["a","b"\]/, ["a", "b"], String, MARK],
  ["joins an array that matches with its key", /k: \[.*?\]/, ["a", "b"], String, MARK],
  ["encodes a string in base64", SECRET, "sk-a", base64, base64(MARK)],
  ["encodes a Buffer in base64", SECRET, Buffer.from("sk-a"), (k) => k.toString("base64"), MARK],
  [
    "encodes a header",
    SECRET,
    request("sk-a"),
    (k) => base64(k.headers.authorization),
    base64(MARK),
  ],
  [
    "encodes what toJSON gives",
    SECRET,
    { toJSON: () => ["sk-a"] },
    (k) => base64(JSON.stringify(k)),
    base64(`["${MARK}"]`),
  ],
  [
    "URL-encodes a URL",
    /k=\w+/,
    new URL("http://x.test/?k=a"),
    (k) => encodeURIComponent(k),
    encodeURIComponent(MARK),
  ],
  ["shortens a private field", SECRET, new Token("sk-abc"), (k) => k.reveal().slice(0, 5), "[REDA"],
];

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
    expect(lines.map(JSON.parse)).toEqual([{ level: 30, bound: MARK, added: MARK, msg: MARK }]);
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
    ["a part of a number", /4242/, [{ n: -142425.5 }], '"n":"-1[REDACTED]5.5"'],
    ["a greedy pattern", /k=\S+/, [{ url: "/?k=ab", n: 1 }], '"url":"/?[REDACTED]","n":1'],
    ["a key and its value", /"pw":"\w+"/, [{ pw: "a", n: 1 }], '"pw":"[REDACTED]","n":1'],
    [
      "a key and its object",
      /auth: {.*?}/,
      [{ auth: { a: 1 }, n: 1 }],
      '"auth":"[REDACTED]","n":1',
    ],
    [
      "a value after a lookbehind",
      /(?<="pw":")[^"]+/,
      [{ pw: "a", n: 1 }],
      '"pw":"[REDACTED]","n":1',
    ],
    [
      "a value after a label in a list",
      /Auth.*/,
      [{ raw: ["Auth", "a"], n: 1 }],
      '"raw":["[REDACTED]","[REDACTED]"],"n":1',
    ],
    [
      "a secret that starts in the format string",
      /\d{4}/,
      ["pin 12%d5", 34],
      '"msg":"pin [REDACTED]5"',
    ],
    [
      "a message whose further argument pino drops",
      /Bearer \S+/,
      ["got %s", "Bearer a", "more"],
      '"msg":"got [REDACTED]"',
    ],
    ["a Buffer", SECRET, [{ b: Buffer.from("sk-a") }], '"b":"[REDACTED]"'],
    ["a Uint8Array", SECRET, [{ b: new Uint8Array(Buffer.from("sk-a")) }], '"b":"[REDACTED]"'],
  ])("%s is redacted", (_, redact, args, fields) => {
    const logger = make();
    route({ target: logger, redact });
    logger.info(...args);
    expect(lines).toEqual([`{"level":30,${fields}}`]);
  });

  describe.each(["target", "to"])("as %s", (role) => {
    const routed = (logger, redact) => {
      route({ [role]: logger, redact });
      return role === "to" ? console : logger;
    };

    test.each(REWRITTEN)(
      "no secret gets through a serializer that %s",
      (_, redact, k, write, expected) => {
        routed(make({ serializers: { k: write } }), redact).info({ k }, "text");
        expect(lines.map(JSON.parse)).toEqual([{ level: 30, k: expected, msg: "text" }]);
      },
    );

    test("no secret of a mixin gets through a serializer that encodes it", () => {
      routed(make({ mixin: () => ({ k: "sk-a" }), serializers: { k: base64 } }), SECRET).info(
        "text",
      );
      expect(JSON.parse(lines[0]).k).toBe(base64(MARK));
    });

    test("a match that lies across the fields and the message is redacted in both", () => {
      routed(make(), /\d{4} } card/).info({ id: 1, n: 1234 }, "card used");
      expect(lines.map(JSON.parse)).toEqual([{ level: 30, id: 1, n: MARK, msg: `${MARK} used` }]);
    });
  });

  test.each([
    [
      "a match takes a placeholder",
      /token=\S+/,
      ["token=%s for %s", "abc", "ann"],
      `${MARK} for ann`,
    ],
    ["%d takes a match", /\d{16}/, ["card %d of %d", 4242424242424242, 2], `card ${MARK} of 2`],
  ])("each argument keeps its place where %s", (_, redact, args, msg) => {
    const logger = make();
    route({ target: logger, redact });
    logger.info(...args);
    logger.info({ id: 1 }, ...args);
    expect(lines.map((line) => JSON.parse(line).msg)).toEqual([msg, msg]);
  });

  describe.each([
    ["with no match", "plain", "plain"],
    ["beside a match", "sk-a", MARK],
  ])("%s", (_, text, shown) => {
    /** Compares the lines with and without `redact`, and returns the one with. */
    function written(options, value) {
      const logger = make(options);
      logger.info(value);
      route({ target: logger, redact: SECRET });
      logger.info(value);
      expect(lines[1]).toBe(lines[0].replaceAll(text, shown));
      return JSON.parse(lines[1]);
    }
    const standard = { serializers: pino.stdSerializers };

    test("the standard serializer reads a response", () => {
      const res = new ServerResponse(request()).setHeader("key", text);
      expect(written(standard, { res }).res.headers).toEqual({ key: shown });
    });

    test.each([
      ["as a field", (req) => ({ req })],
      ["by itself", (req) => req],
    ])("a request %s keeps its headers, and shows no socket", (_, wrap) => {
      expect(written(standard, wrap(request(text))).req).toEqual({
        method: "GET",
        url: "/",
        headers: { host: "x.test", authorization: shown },
      });
    });

    class User {
      key = text;
      password = "hunter2";
      get [Symbol.toStringTag]() {
        return "User";
      }
    }

    test("a tagged class keeps hidden what pino's own redact hides", () => {
      const { user } = written({ redact: ["user.password"] }, { user: new User() });
      expect(user).toEqual({ key: shown, password: "[Redacted]" });
    });

    test("a tagged class keeps hidden what its toJSON leaves out", () => {
      class Careful extends User {
        toJSON() {
          return { key: this.key };
        }
      }
      expect(written({}, { user: new Careful() }).user).toEqual({ key: shown });
    });

    test("a toJSON that reads a private field does not undo pino's own redact", () => {
      class Private extends User {
        #id = 1;
        toJSON() {
          return { ...this, id: this.#id };
        }
      }
      written({ redact: ["user.password"] }, { user: new Private() });
      expect(lines[1]).not.toContain("hunter2");
    });

    test("objects whose toJSON lead to each other are written", () => {
      const link = { toJSON: () => ({ key: text, self: [link].length }), key: text };
      link.other = { toJSON: () => link };
      written({}, { link });
    });
  });

  test("a URL and Headers with a match go whole, and leave the message alone", () => {
    const logger = make();
    route({ target: logger, redact: SECRET });
    const headers = new Headers({ cookie: "session=1", k: "sk-b" });
    logger.info({ url: new URL("https://x.test/?k=sk-a&n=1"), headers });
    logger.info(headers, "text");
    expect(lines.map(JSON.parse)).toEqual([
      { level: 30, url: MARK, headers: MARK },
      { level: 30, [MARK]: MARK, msg: "text" },
    ]);
  });

  test("pino's own redact still hides the value of a key that matches", () => {
    const logger = make({ redact: ["password"] });
    route({ target: logger, redact: "password" });
    logger.info({ password: "hunter2" });
    expect(lines).toEqual([`{"level":30,"${MARK}":"${MARK}"}`]);
  });

  test("a serializer gets the caller's own object where there is no match", () => {
    const k = jest.fn(() => "seen");
    const logger = make({ serializers: { k } });
    const req = request();
    route({ target: logger, redact: SECRET });
    logger.info({ k: req });
    expect(k.mock.calls[0][0]).toBe(req);
  });

  test.each([/\S+@\S+/, /[^\s@]+@[^\s@]+\.[^\s@]+/, /\S+@x\.io/])(
    "%p takes an address, and none of the fields around it",
    (redact) => {
      const logger = make({ timestamp: () => ',"@time":"1.5"' });
      route({ target: logger, redact });
      logger
        .child({ user: "ann@x.io" })
        .error({ id: 7, to: "bob@x.io", role: "admin" }, "it failed");
      logger.info("no address");
      expect(lines.map(JSON.parse)).toEqual([
        { level: 50, "@time": "1.5", user: MARK, id: 7, to: MARK, role: "admin", msg: "it failed" },
        { level: 30, "@time": "1.5", msg: "no address" },
      ]);
    },
  );

  test.each([
    ["an open pattern for a key", /\S*token\S*/, "hunter2"],
    ["an open pattern for a key in quotes", /[^,]*"token":"[^"]*"/, "hunter2"],
    ["a match that ends at the bracket of an array", /token: \S+/, ["a", "hunter2"]],
    ["a match that ends at the brace of an object", /token: \S+/, { a: 1, b: "hunter2" }],
  ])("%s takes its value, in a field and in bindings", (_, pattern, token) => {
    const logger = make();
    route({ target: logger, redact: [pattern, /\S+@\S+/] });
    logger.info({ token, to: "a@x.io" }, "it failed");
    logger.child({ token, to: "a@x.io" }).info("it failed");
    expect(lines.join()).not.toMatch(/hunter2|@/);
    expect(lines.map((line) => JSON.parse(line).level)).toEqual([30, 30]);
  });

  test("a serializer that throws on the mark costs the line its values, and no more", () => {
    const logger = make({ serializers: { db: (text) => new URL(text).host } });
    route({ target: logger, redact: /pg:\S+/ });
    logger.info({ db: "pg://ann:hunter2@db.test" }, "up");
    expect(lines).toEqual([`{"level":30,"msg":"up ${MARK}"}`]);
    expect(() => logger.info({ db: "no match" })).toThrow("Invalid URL");
  });

  test("a child's own level is redacted, and so is an excluded level", () => {
    const logger = make();
    route({ target: logger, redact: SECRET, exclude: ["warn"] });
    logger.child({}, { customLevels: { audit: 35 } }).audit("sk-a");
    logger.warn("sk-b");
    expect(lines.map((line) => JSON.parse(line).msg)).toEqual([MARK, MARK]);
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

  describe.each(["target", "to"])("as %s", (role) => {
    const routed = (options, redact) => {
      const logger = make(new transports.Stream({ stream }), options);
      route({ [role]: logger, redact });
      return role === "to" ? console : logger;
    };

    test.each(REWRITTEN)(
      "no secret gets through a format that %s",
      (_, redact, k, write, expected) => {
        routed({ format: format.printf((info) => write(info.k)) }, redact).info("text", { k });
        expect(lines).toEqual([expected]);
      },
    );

    test("a match that runs from the message into an error takes the error", () => {
      routed({}, /secret: .*/).error("bad secret:", new Error("hunter2"));
      expect(JSON.parse(lines[0]).message).toMatch(/^bad \[REDACTED\]/);
      expect(lines[0]).not.toContain("hunter2");
    });

    test("no secret of defaultMeta gets through a format that encodes it", () => {
      const options = { defaultMeta: { k: "sk-a" }, format: format.printf(({ k }) => base64(k)) };
      routed(options, SECRET).info("text");
      expect(lines).toEqual([base64(MARK)]);
    });

    test("a match that lies across the message and the fields is redacted in both", () => {
      routed({}, /pin { n: \d+/).info("new pin", { n: 1234, id: 1 });
      expect(lines.map(JSON.parse)).toEqual([
        { level: "info", message: `new ${MARK}`, n: MARK, id: 1 },
      ]);
    });
  });

  test.each([
    ["its method", (logger, ...args) => logger.info(...args)],
    ["a child", (logger, ...args) => logger.child({}).info(...args)],
    ["an object", (logger, message, ...splat) => logger.info({ message, splat })],
  ])("through %s, a match that takes a placeholder takes its argument too", (_, log) => {
    const layout = format.combine(format.splat(), format.json());
    const logger = make(new transports.Stream({ stream }), { format: layout });
    route({ target: logger, redact: /Bearer \S+/ });
    log(logger, "%d%% Bearer %s for %j", 5, "hunter2", { id: 1 });
    expect(JSON.parse(lines[0]).message).toBe(`5% ${MARK} for {"id":1}`);
  });

  test("a format that throws on a key that it no longer finds costs the line its values", () => {
    const layout = format.printf(
      ({ message, user }) => `${message} ${user ? user.token.length : ""}`,
    );
    const logger = make(new transports.Stream({ stream }), { format: layout });
    route({ target: logger, redact: "token" });
    logger.info("in", { user: { token: "abc" } });
    expect(lines.at(-1)).toBe(`in ${MARK}`);
  });

  test("without splat, a match shows none of a message's arguments", () => {
    const logger = make(new transports.Stream({ stream }));
    route({ target: logger, redact: /Bearer \w+/ });
    logger.info("%s has Bearer %s", "ann", "abc");
    expect(JSON.parse(lines[0]).message).toBe(`%s has ${MARK}%s`);
  });

  test("a line that is logged as one object keeps its message where a format throws on the mark", () => {
    const layout = format.printf(({ message, db }) => `${message} ${db ? new URL(db).host : ""}`);
    const logger = make(new transports.Stream({ stream }), { format: layout });
    route({ target: logger, redact: /pg:\S+/ });
    logger.info({ message: "up", db: "pg://ann:hunter2@db.test" });
    expect(lines).toEqual([`up ${MARK}`]);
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
