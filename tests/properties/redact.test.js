const { Writable } = require("node:stream");
const { inspect } = require("node:util");
const fc = require("fast-check");
const pino = require("pino");
const winston = require("winston");
const { createMemoryConsole, routeConsole } = require("../../src/entries/route");
const { createTerminal, useTerminal } = require("../support/terminal");

useTerminal();

const REDACT = [/\d{16}/, /sk-\w+/, /password: '[^']*'/];
const LEAK = /4242424242424242|hunter2/;
const KEY = "sk-hunter2";
const everything = (value) =>
  inspect(value, {
    depth: null,
    maxArrayLength: null,
    maxStringLength: null,
    showHidden: true,
    getters: true,
  });

class Account {
  constructor(value) {
    this.value = value;
  }
}

class Vault {
  #value;
  constructor(value) {
    this.#value = value;
  }
  get value() {
    return this.#value;
  }
  toJSON() {
    return { value: this.#value };
  }
}

const SECRETS = [
  () => `the key ${KEY}.`,
  () => 4242424242424242,
  () => 4242424242424242n,
  () => ({ password: "hunter2" }),
  () => ({ [KEY]: 1 }),
  () => Symbol(KEY),
  () => new URL(`https://x.test/?k=${KEY}`),
  () => new URLSearchParams({ k: KEY }),
  () => new Headers({ authorization: KEY }),
  () => new Error(KEY),
  () => new DOMException(KEY),
  () => new RegExp(KEY),
  () => Object(KEY),
  () => Buffer.from(KEY),
  () => new Float64Array([4242424242424242]),
  () => Promise.resolve(KEY),
  () => Object.assign(() => {}, { key: KEY }),
  () => Object.assign(new Date(0), { key: KEY }),
  () => ({ toString: () => KEY }),
  () => ({ [inspect.custom]: () => KEY }),
];

const CONTAINERS = [
  (value) => ({ a: 1, value }),
  (value) => [value],
  (value) => [...Array(150).fill(0), value],
  (value) => Object.assign([], { value }),
  (value) => new Map([["k", value]]),
  (value) => new Map([[value, 1]]),
  (value) => new Set([value]),
  (value) => new Account(value),
  (value) => new Vault(value),
  (value) => new Error("outer", { cause: value }),
  (value) => new AggregateError([value]),
  (value) => Object.create({ value }),
  (value) => Object.assign(Object.create(null), { value }),
  (value) => Object.defineProperty({}, "hidden", { value }),
  (value) => ({ [Symbol("key")]: value }),
  (value) => ({
    get value() {
      return value;
    },
  }),
  (value) => Object.freeze({ value }),
];

const METHODS = {
  ...Object.fromEntries(
    ["log", "info", "warn", "error", "debug", "trace", "dirxml", "group", "groupCollapsed"].map(
      (name) => [name, (value) => console[name]("line", value)],
    ),
  ),
  ...Object.fromEntries(
    ["%s", "%o", "%O", "%j"].map((format) => [
      format,
      (value) => console.log(`line ${format}`, value),
    ]),
  ),
  assert: (value) => console.assert(false, "line", value),
  dir: (value) =>
    console.dir({ line: 1, value }, { depth: null, showHidden: true, maxArrayLength: null }),
  table: (value) => console.table([{ line: value }]),
  count: (value) => (console.count(value), console.countReset(value), console.count("line")),
  time: (value) => (
    console.time(value),
    console.timeLog(value, "line", value),
    console.timeEnd(value)
  ),
};

const streamTo = (written) =>
  new Writable({ write: (chunk, _, done) => (written.push(String(chunk)), done()) });
const recorder =
  (written) =>
  (...args) =>
    void written.push(everything(args));

// Each gives a destination and, unless that writes to `written`, a function for all that it has got.
const DESTINATIONS = {
  console: () => [undefined],
  pino: (written) => [pino({ level: "trace" }, streamTo(written))],
  winston: (written) => [
    winston.createLogger({
      level: "silly",
      transports: [new winston.transports.Stream({ stream: streamTo(written) })],
    }),
  ],
  function: (written) => [({ args, message, groups }) => recorder(written)(args, message, groups)],
  adaptor: (written) => [{ isLogLevel: () => true, log: recorder(written) }],
  "console-like": (written) => [
    Object.fromEntries(
      ["log", "error", "count", "time", "assert"].map((name) => [name, recorder(written)]),
    ),
  ],
  memory() {
    const memory = createMemoryConsole();
    return [
      memory,
      () => memory.stdout + memory.stderr + everything(memory.calls.map(({ args }) => args)),
    ];
  },
};

test.each(Object.keys(DESTINATIONS))(
  "a secret anywhere in any value, on any method, never reaches %s",
  (name) => {
    const planted = fc
      .tuple(
        fc.constantFrom(...SECRETS),
        fc.array(fc.constantFrom(...CONTAINERS), { maxLength: 7 }),
      )
      .map(([secret, containers]) => containers.reduce((value, wrap) => wrap(value), secret()));
    const holds = (value, method) => {
      const terminal = createTerminal();
      globalThis.console = terminal.console;
      const written = [];
      const [to, read = () => written.join("")] = DESTINATIONS[name](written);
      const before = everything(value);
      const restore = routeConsole({ redact: REDACT, to });
      METHODS[method](value);
      restore();
      const output = read() + terminal.stdout + terminal.stderr;
      expect(output).not.toMatch(LEAK);
      expect(output).toContain("line");
      expect(output).not.toContain("routeConsole:");
      expect(everything(value)).toBe(before);
    };
    fc.assert(fc.property(planted, fc.constantFrom(...Object.keys(METHODS)), holds), {
      seed: 20261220,
      numRuns: 150,
    });
  },
);
