// Prints what redaction adds to one small call, and what it takes as its input grows tenfold.
const { Console } = require("node:console");
const { Writable } = require("node:stream");
const pino = require("pino");
const winston = require("winston");
const { createMemoryConsole, routeConsole } = require("mock-console-kit/route");

const redact = [/sk_live_\w+/];
const median = (times) => times.sort((a, b) => a - b)[times.length >> 1];
const sink = () => new Writable({ write: (chunk, encoding, done) => done() });

/** Each gives a target, and a function that logs a message with three fields to it. */
const TARGETS = {
  console() {
    const target = new Console(sink());
    return [target, (key) => target.info("user signed in", { id: 7, name: "ann", key })];
  },
  pino() {
    const target = pino({}, sink());
    return [target, (key) => target.info({ id: 7, name: "ann", key }, "user signed in")];
  },
  winston() {
    const transports = [new winston.transports.Stream({ stream: sink() })];
    const target = winston.createLogger({ transports });
    return [target, (key) => target.info("user signed in", { id: 7, name: "ann", key })];
  },
};

async function microseconds(make, key, isRouted) {
  const [target, log] = make();
  const restore = isRouted ? routeConsole({ target, redact }) : () => {};
  const times = [];
  for (let round = 0; round < 15; round++) {
    const start = performance.now();
    for (let call = 0; call < 1_000; call++) log(key);
    times.push(performance.now() - start);
    await new Promise((resolve) => setImmediate(resolve));
  }
  restore();
  return median(times);
}

async function smallCalls() {
  for (const [name, make] of Object.entries(TARGETS)) {
    for (const [variant, key, isRouted] of [
      ["without a route", "none", false],
      ["with no secret", "none", true],
      ["with a secret", "sk_live_ab", true],
    ]) {
      const time = await microseconds(make, key, isRouted);
      console.log(`  ${`${name}, ${variant}`.padEnd(36)} ${time.toFixed(1)} µs`);
    }
  }
}

const INPUTS = {
  "characters, with no secret": (size) => "sk_ ".repeat(size / 4),
  "characters, all secrets": (size) => "sk_live_ab ".repeat(size / 11),
  "characters of JSON": (size) =>
    JSON.stringify(Array(Math.round(size / 21)).fill({ key: "sk_live_ab" })),
  "characters, in 100 strings": (size) => Array.from({ length: 100 }, () => "x".repeat(size / 100)),
};

function largeCalls() {
  for (const [name, make] of Object.entries(INPUTS)) {
    for (const size of [10_000, 100_000, 1_000_000]) {
      const input = make(size);
      const restore = routeConsole({ to: createMemoryConsole(), redact });
      const times = Array.from({ length: 9 }, () => {
        const start = performance.now();
        console.log(input);
        return performance.now() - start;
      });
      restore();
      console.log(`  ${`${size} ${name}`.padEnd(36)} ${median(times).toFixed(2)} ms`);
    }
  }
}

smallCalls().then(largeCalls);
