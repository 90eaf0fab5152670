// Runs as a Jest test file, and prints the microseconds that one call took in each round.
/* global jest, test */
const { writeSync } = require("node:fs");
const { performance } = require("node:perf_hooks");
const mockConsole = require("mock-console-kit");

const ROUNDS = 15;
const CALLS = 10_000 * Number(process.env.SCALE);

function time(method, calls) {
  const start = performance.now();
  for (let i = 0; i < calls; i++) method("Warning: %s is deprecated", "thing");
  return ((performance.now() - start) * 1000) / calls;
}

function mocked(calls, patterns) {
  const restore = mockConsole("error", patterns);
  const result = time(console.error, calls);
  restore();
  return result;
}

/** The least that a call's `location` can cost: V8 taking the stack, with nothing kept or read. */
function captured(calls, frames) {
  const Errors = Error;
  const usual = Errors.stackTraceLimit;
  Errors.stackTraceLimit = frames;
  const result = time(() => Errors.captureStackTrace({}), calls);
  Errors.stackTraceLimit = usual;
  return result;
}

const VARIANTS = {
  "bare jest.fn()": () => time(jest.fn(), CALLS),
  "capturing one frame": () => captured(CALLS, 1),
  "capturing the stack": () => captured(CALLS, 100),
  "mockConsole()": () => mocked(CALLS),
  "mockConsole() with a pattern": () => mocked(CALLS, [/is deprecated/]),
  "Jest's own console": () => time(console.error, 500),
};

test("calls", () => {
  const samples = Object.fromEntries(Object.keys(VARIANTS).map((name) => [name, []]));
  for (let round = 0; round < ROUNDS; round++) {
    for (const [name, measure] of Object.entries(VARIANTS)) samples[name].push(measure());
    jest.clearAllMocks();
    console.getBuffer().length = 0;
  }
  writeSync(2, `SAMPLES ${JSON.stringify(samples)}\n`);
});
