// Each call is made twice, without `redact` and with it, and the two outputs are compared.
const { EventEmitter } = require("node:events");
const { IncomingMessage, ServerResponse } = require("node:http");
const { Socket } = require("node:net");
const { Writable } = require("node:stream");
const { inspect } = require("node:util");
const fc = require("fast-check");
const winston = require("winston");
const { createMemoryConsole, routeConsole } = require("../../src/entries/route");
const { createTerminal } = require("../support/terminal");

const KEY = "sk-hunter2";

class Session extends EventEmitter {
  constructor(value) {
    super();
    this.value = value;
  }
  close() {}
}

class Account {
  #value;
  password = "left out";
  constructor(value) {
    this.#value = value;
  }
  get value() {
    return this.#value;
  }
  get [Symbol.toStringTag]() {
    return "Account";
  }
  toJSON() {
    return { value: this.#value };
  }
}

class User {
  #id = 1;
  password = "left out";
  constructor(key) {
    this.key = key;
  }
  toJSON() {
    return { ...this, id: this.#id };
  }
}

function request(text) {
  const req = new IncomingMessage(new Socket());
  return Object.assign(req, { method: "GET", url: `/?q=${text}`, headers: { token: text } });
}

function fetchRequest(text) {
  const made = new Request(`https://x.test/?q=${text}`);
  // Node sorts headers when they are first listed, and `dir` shows that.
  made.headers.forEach(() => {});
  return made;
}

const LEAVES = [
  (text) => text,
  (text) => `it's "${text}"\n\\ 100%`,
  (text) => ({ text, n: 1.5, big: 10n, nothing: undefined, when: new Date(0) }),
  (text) => ({ req: request(text) }),
  (text) => request(text),
  (text) => ({ res: new ServerResponse(request("x")).setHeader("token", text) }),
  (text) => new TypeError(text, { cause: new Error(text) }),
  (text) => ({ text, bytes: Buffer.from("plain"), list: new Uint8Array(3), callback() {} }),
  (text) => ({ user: new User(text) }),
  (text) => ({
    text,
    get password() {
      return "left out";
    },
  }),
];

/** These may be replaced whole. */
const HARDER_LEAVES = [
  (text) => ({ [text]: 1.5, password: "left out" }),
  (text) => ({ boxed: Object(text), pattern: new RegExp(text) }),
  (text) => ({ callback: Object.assign(function done() {}, { text }) }),
  (text) => ({ url: new URL(`https://x.test/?q=${text}`) }),
  (text) => ({ headers: new Headers({ cookie: "session=1", token: text }) }),
  (text) => ({ request: fetchRequest(text) }),
];

const CONTAINERS = [
  (value) => ({ id: 1, value }),
  (value) => [value, null],
  (value) => new Map([["key", value]]),
  (value) => new Set([value]),
  (value) => new Session(value),
  (value) => ({ account: new Account(value) }),
  (value) => ({ err: new Error("outer", { cause: value }) }),
];

const valuesWith = (text, leaves = [...LEAVES, ...HARDER_LEAVES]) =>
  fc
    .tuple(fc.constantFrom(...leaves), fc.array(fc.constantFrom(...CONTAINERS), { maxLength: 3 }))
    .map(([leaf, containers]) => containers.reduce((value, wrap) => wrap(value), leaf(text)));

function sink() {
  const write = (chunk, _, done) => ((stream.text += chunk), done());
  const stream = Object.assign(new Writable({ write }), { text: "" });
  return stream;
}

function pinoFrom(name) {
  const pino = require(name);
  const serializers = {
    ...pino.stdSerializers,
    url: (url) => url.search,
    request: (request) => request.url,
  };
  const options = { timestamp: false, serializers, redact: ["*.password"] };
  return (stream) => pino(options, stream);
}

const winstonWith = (format) => (stream) =>
  winston.createLogger({ format, transports: [new winston.transports.Stream({ stream })] });

const LOGGERS = {
  "pino 9": pinoFrom("pino-9"),
  "pino 10": pinoFrom("pino"),
  "winston with JSON": winstonWith(winston.format.json()),
  "winston with splat": winstonWith(
    winston.format.combine(winston.format.splat(), winston.format.json()),
  ),
  "winston with prettyPrint": winstonWith(winston.format.prettyPrint({ depth: 3 })),
};

const CALLS = [
  (target, value) => target.info(value),
  (target, value) => target.info("line", value),
  (target, value) => target.warn("line %o", value),
  (target, value) => target.error({ value }, "line"),
];
const CONSOLE_CALLS = [
  ...CALLS,
  (target, value) => target.log("%s and %d", value, 1),
  (target, value) => target.dir(value, { depth: 4 }),
  (target, value) => target.table([{ value }]),
  (target, value) => (target.group("group", value), target.log("inside")),
];

/** Each gives the options of a route, and a function for all that has been written. */
const ROUTES = {
  "the console": (terminal) => [{}, () => terminal.stdout + terminal.stderr],
  "a memory console"() {
    const to = createMemoryConsole();
    return [{ to }, () => to.stdout + to.stderr];
  },
  "a function"() {
    let text = "";
    return [{ to: ({ message }) => (text += message) }, () => text];
  },
};
for (const [name, make] of Object.entries(LOGGERS)) {
  for (const role of ["target", "to"]) {
    ROUTES[`${name} as ${role}`] = () => {
      const stream = sink();
      return [{ [role]: make(stream) }, () => stream.text];
    };
  }
}

function outputOf(name, call, value, redact) {
  const terminal = createTerminal();
  const [given, read] = ROUTES[name](terminal);
  const options = { target: terminal.console, ...given, redact };
  const restore = routeConsole(options);
  call(options.target, value);
  restore();
  return read();
}

describe.each(Object.keys(ROUTES))("%s", (name) => {
  const calls = fc.constantFrom(...(name.endsWith("target") ? CALLS : CONSOLE_CALLS));
  const compare = (values, check) => {
    const holds = (value, call) => {
      // The first run settles what a logger or a lazy getter adds to the value.
      outputOf(name, call, value);
      const plain = outputOf(name, call, value);
      // winston's splat spreads a string into fields, a character to each.
      fc.pre(!(name.includes("splat") && plain.includes('"0":"')));
      check(outputOf(name, call, value, [/sk-hunter\d/]), plain);
    };
    const numRuns = Number(process.env.PROPERTY_RUNS ?? 40);
    fc.assert(fc.property(values, calls, holds), { seed: 20261220, numRuns });
  };

  test("writes the same bytes where there is no secret", () => {
    compare(valuesWith("harmless"), (output, plain) => expect(output).toBe(plain));
  });

  test("writes the same bytes but for the secret", () => {
    compare(valuesWith(KEY, LEAVES), (output, plain) =>
      expect(output).toBe(plain.replaceAll(KEY, "[REDACTED]")),
    );
  });

  test("writes no secret, and no word but the mark that it would not have written", () => {
    const wordsOf = (text) => text.replaceAll("\\n", " ").match(/\w+/g) ?? [];
    compare(valuesWith(KEY, HARDER_LEAVES), (output, plain) => {
      const allowed = new Set([...wordsOf(plain), "REDACTED"]);
      allowed.delete("hunter2");
      expect(wordsOf(output).filter((word) => !allowed.has(word))).toEqual([]);
    });
  });
});

test("a function gets the caller's own values, unchanged, where there is no secret", () => {
  const holds = (value) => {
    const target = createTerminal().console;
    const before = inspect(value, { depth: 4 });
    let args;
    const restore = routeConsole({ target, redact: KEY, to: (call) => ({ args } = call) });
    target.log(value);
    restore();
    expect([args[0] === value, inspect(value, { depth: 4 })]).toEqual([true, before]);
  };
  fc.assert(fc.property(valuesWith("harmless"), holds), { seed: 20261220, numRuns: 60 });
});

test("a line of JSON stays JSON, whatever the pattern", () => {
  const patterns = fc.constantFrom(/\d+/, /\d"?,/, /[a-z]\S*/, /":./, /\\./, /"/, /e\+?\d/, /n/);
  const holds = (value, redact) => {
    const stream = sink();
    const target = require("pino")({ base: null, timestamp: false }, stream);
    const restore = routeConsole({ target, redact });
    target.info({ value });
    restore();
    expect(JSON.parse(stream.text)).toEqual(expect.any(Object));
  };
  fc.assert(fc.property(fc.jsonValue(), patterns, holds), { seed: 20261220, numRuns: 200 });
});
