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
    ["a RegExp", /a|sk-b/i],
    ["a Promise", Promise.resolve("sk-a")],
    ["a date", Object.assign(new Date(7), { key: "sk-a" })],
    ["a boxed string", Object("a sk-a")],
    ["an ArrayBuffer", new Uint8Array(Buffer.from("sk-a")).buffer],
    ["a URL", new URL("https://x.test/?k=sk-a")],
    ["a string", "a sk-a"],
  ])("the code gets the mark for %s with a match", (_, k) => {
    expect(written((given) => `${given === MARK}`, k)).toBe("true");
  });

  test("a copy's methods read its private fields", () => {
    expect(written(JSON.stringify, new Private())).toBe(
      `{"key":"${MARK}","password":"left out","id":1}`,
    );
  });

  test("a key that matches does not show the value that the code would have left out", () => {
    const write = (k) =>
      JSON.stringify(k, (key, value) => (key === "password" ? undefined : value));
    expect(written(write, { password: "hunter2", id: 1 }, "password")).toBe(
      `{"${MARK}":"${MARK}","id":1}`,
    );
  });

  const nested = (end) => Array.from({ length: 1_100 }).reduce((inner) => [inner], end);
  const long = (end) => [...Array(100_001).fill(true), end];
  const last = (k) => base64(JSON.stringify(k.flat(Infinity).at(-1)));

  test.each([
    ["deep", nested, "sk-hunter2", SECRET, MARK],
    ["long", long, { pw: "hunter2" }, /pw: '.*?'/, { pw: MARK }],
  ])("a value that is very %s has no match at its end", (_, wrap, end, redact, clean) => {
    expect(written(last, wrap(end), redact)).toBe(base64(JSON.stringify(clean)));
  });

  test("a very deep value is passed as it is where it has no match", () => {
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
  test("a key takes its value along, and no other", () => {
    const logger = pinoWith(name, {
      serializers: { user: ({ id }) => id },
      redact: ["req.cookie"],
    });
    route({ target: logger, redact: SECRET });
    logger.info({ user: { id: 1 }, "sk-a": 2, uses: { "sk-b": 3 } });
    expect(output).toBe(`{"level":30,"user":1,"${MARK}":"${MARK}","uses":{"${MARK}":"${MARK}"}}\n`);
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
