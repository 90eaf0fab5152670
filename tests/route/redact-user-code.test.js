// What a logger shows to the user's own code, which may encode it.
const { Writable } = require("node:stream");
const { inspect } = require("node:util");
const winston = require("winston");
const { useRoutes } = require("../support/routes");

const { route } = useRoutes();
const SECRET = /sk-\w+/;
const MARK = "[REDACTED]";

const base64 = (text) => `<${Buffer.from(text).toString("base64")}>`;
const encode = (value) =>
  base64(`${inspect(value, { depth: 4, showHidden: true })} ${JSON.stringify(value)}`);

let output;
let stream;
beforeEach(() => {
  output = "";
  stream = new Writable({ write: (chunk, _, done) => ((output += chunk), done()) });
});
const decoded = () =>
  output.replace(/<([\w+/=]+)>/g, (_, text) => Buffer.from(text, "base64").toString());

class Private {
  #id = 1;
  key = "sk-hunter2";
  password = "left out";
  toJSON() {
    return { ...this, id: this.#id };
  }
}

const pinoWith = (name, options) =>
  require(name)({ base: null, timestamp: false, ...options }, stream);
const winstonWith = (format) =>
  winston.createLogger({ format, transports: [new winston.transports.Stream({ stream })] });

const asField = (logger, k) => logger.info({ k, message: "text" });
const ENCODERS = [
  ...["pino-9", "pino"].flatMap((name) =>
    [
      ["serializer", { serializers: { k: encode } }],
      [
        "child's serializer",
        {},
        (logger, k) => asField(logger.child({}, { serializers: { k: encode } }), k),
      ],
      ["formatter", { formatters: { log: ({ k }) => ({ k: encode(k) }) } }],
      ["mixin", { mixin: ({ k }) => ({ copy: encode(k) }) }],
      ["censor", { redact: { paths: ["k"], censor: encode } }],
      ["censor of all fields", { redact: { paths: ["*"], censor: encode } }],
      [
        "censor of a placeholder",
        { redact: { paths: ["k"], censor: encode } },
        (logger, k) => logger.info("%o", { k }),
      ],
      [
        "hook for methods",
        {
          hooks: {
            logMethod(args, method) {
              method.call(this, encode(args));
            },
          },
        },
      ],
    ].map(([what, options, log = asField]) => [
      `${name}'s ${what}`,
      () => pinoWith(name, options),
      log,
    ]),
  ),
  ["winston's format", () => winstonWith(winston.format.printf(({ k }) => encode(k))), asField],
];

describe.each(ENCODERS)("%s", (_, make, log) => {
  test.each([
    ["a key", SECRET, () => ({ "sk-hunter2": 1 })],
    ["a symbol's key", SECRET, () => ({ [Symbol("sk-hunter2")]: 1 })],
    ["a RegExp", SECRET, () => /sk-hunter2/],
    ["a boxed string", /^hunter2$/, () => Object("hunter2")],
    ["a Promise", SECRET, () => Promise.resolve("sk-hunter2")],
    ["an iterator", SECRET, () => new Set(["sk-hunter2"]).values()],
    ["a function's property", SECRET, () => [Object.assign(() => {}, { key: "sk-hunter2" })]],
    ["a date's property", SECRET, () => Object.assign(new Date(0), { key: "sk-hunter2" })],
    ["a field beside a private one", SECRET, () => new Private()],
    [
      "a form's field",
      /pw\W+\w+/,
      () => {
        const form = new FormData();
        form.set("pw", "hunter2");
        return form;
      },
    ],
    ["a URL's parameter", /token=\w+/, () => new URL("https://x.test/?token=hunter2")],
    ["an error that matches with its key", /\bk: .*hunter2/, () => new Error("hunter2")],
    ["a key that matches with the key above", /\bk: .*hunter2/, () => ({ hunter2: 1 })],
  ])("cannot encode a secret in %s", (_, redact, value) => {
    const logger = make();
    log(logger, value());
    const plain = decoded();
    output = "";
    route({ target: logger, redact });
    log(logger, value());
    expect([plain.includes("hunter2"), decoded()]).toEqual([true, expect.stringContaining(MARK)]);
    expect(decoded()).not.toContain("hunter2");
  });
});

describe.each([
  ["pino", (write) => pinoWith("pino", { serializers: { k: write } }), () => JSON.parse(output).k],
  [
    "winston",
    (write) => winstonWith(winston.format.printf(({ k }) => write(k))),
    () => output.trim(),
  ],
])("with %s", (_, make, read) => {
  function written(write, k, redact = SECRET) {
    const logger = make(write);
    route({ target: logger, redact });
    asField(logger, k);
    return read();
  }

  test.each([
    ["a RegExp", /a|sk-b/i, (k) => `${k} ${k.flags} ${k.test("A")}`, `/a|${MARK}/i i true`],
    ["a Promise", Promise.resolve("sk-a"), (k) => /^Promise {\s+'(.*?)'/.exec(inspect(k))[1], MARK],
    [
      "a function",
      Object.assign((n) => n + 1, { key: "sk-a" }),
      (k) => `${k(1)} ${k.key}`,
      `2 ${MARK}`,
    ],
    [
      "a date",
      Object.assign(new Date(7), { key: "sk-a" }),
      (k) => `${k.getTime()} ${k.key}`,
      `7 ${MARK}`,
    ],
    ["a boxed string", Object("a sk-a"), JSON.stringify, `"a ${MARK}"`],
    [
      "an ArrayBuffer",
      new Uint8Array(Buffer.from("sk-a")).buffer,
      (k) => `${Buffer.from(k)}`,
      MARK,
    ],
    [
      "a private toJSON",
      new Private(),
      JSON.stringify,
      `{"key":"${MARK}","password":"left out","id":1}`,
    ],
  ])("what stands for %s works as that does", (_, k, write, expected) => {
    expect(written(write, k)).toBe(expected);
  });

  test("a URL gives no part of a match, and all its other parts", () => {
    const write = ({ host, searchParams }) =>
      `${host} ${searchParams.get("token")} ${searchParams.get("n")}`;
    expect(written(write, new URL("https://x.test/?token=a&n=1"), /token=\w+/)).toBe(
      `x.test ${MARK} 1`,
    );
  });

  test("a URL that is too deep to print prints by its name", () => {
    const k = { url: new URL("https://x.test/sk-a") };
    expect(written((given) => inspect(given, { depth: 0 }), k)).toBe(inspect(k, { depth: 0 }));
  });

  test("a key that matches does not show the value that the code would have left out", () => {
    const write = (k) =>
      JSON.stringify(k, (key, value) => (key === "password" ? undefined : value));
    expect(written(write, { password: "hunter2", id: 1 }, "password")).toBe(
      `{"${MARK}":"${MARK}","id":1}`,
    );
  });

  test("a class's methods still read a field whose key matches", () => {
    class Cache {
      tokens = ["a", "b"];
      count() {
        return this.tokens.length;
      }
    }
    expect(written((k) => `${k.count()}`, new Cache(), /token/)).toBe("2");
  });

  const nested = (end) => Array.from({ length: 1_100 }).reduce((inner) => [inner], end);
  const long = (end) => [...Array(100_001).fill(true), end];
  const last = (k) => base64(JSON.stringify(k.flat(Infinity).at(-1)));

  test.each([
    ["deep", nested, "sk-hunter2", SECRET],
    ["long", long, { pw: "hunter2" }, /pw: '.*?'/],
  ])("a value too %s to copy is cut where a match lies past the limit", (_, wrap, end, redact) => {
    expect(written(last, wrap(end), redact)).toBe(base64('"[CUT]"'));
  });

  test("a value too deep to copy is passed as it is where it has no match", () => {
    const k = nested("plain");
    expect(written((given) => `${given === k}`, k)).toBe("true");
  });

  test("an endless value ends", () => {
    const endless = () =>
      Object.defineProperty({ id: "a" }, "next", { get: endless, enumerable: true });
    expect(written((k) => k.next.id, endless())).toBe("a");
  });

  test("a revoked Proxy in a value is no match", () => {
    const { proxy, revoke } = Proxy.revocable({}, {});
    revoke();
    const k = { proxy };
    expect(written((given) => `${given === k}`, k)).toBe("true");
  });
});

describe.each(["pino-9", "pino"])("%s", (name) => {
  test("a key keeps its value in a field that no code of the user's gets", () => {
    const logger = pinoWith(name, {
      serializers: { user: ({ id }) => id },
      redact: ["req.cookie"],
    });
    route({ target: logger, redact: SECRET });
    logger.info({ user: { id: 1 }, "sk-a": 2, uses: { "sk-b": 3 } });
    expect(output).toBe(`{"level":30,"user":1,"${MARK}":2,"uses":{"${MARK}":3}}\n`);
  });

  test("a hook for the stream gets a line whose bindings are redacted", () => {
    const logger = pinoWith(name, { base: { key: "sk-a" }, hooks: { streamWrite: base64 } });
    route({ target: logger, redact: SECRET });
    logger.info("text");
    expect(decoded()).toBe(`{"level":30,"key":"${MARK}","msg":"text"}\n`);
  });

  test("a toJSON that needs a private field does not undo a path that hides a nested one", () => {
    const user = Object.assign(new Private(), { card: { key: "sk-a", pin: "1234" } });
    const logger = pinoWith(name, { redact: ["user.card.pin"] });
    route({ target: logger, redact: SECRET });
    logger.info({ user }, "text");
    expect(output).toContain('"msg":"text"');
    expect(output).not.toMatch(/1234|sk-/);
  });
});
