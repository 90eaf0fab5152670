// The suites that the benchmark runs, and the set-ups that it compares. The first is the floor.
const { APP_CONFIG, appFiles } = require("../tests/support/noisy-app");

const files = (count, source) =>
  Object.fromEntries(Array.from({ length: count }, (_, i) => [`file-${i}.test.js`, source]));
const lines = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join("\n");

const watch = (options = "") => `require("mock-console-kit/jest").watchConsole(${options});`;
const RULES = `{ rules: [{ match: "known noise", group: "Known" }] }`;

const trivialTests = (count) =>
  lines(count, (i) => `test("t${i}", () => { expect(${i}).toBe(${i}); });`);

// This one grows by tests, since Jest itself slows down with every file that one process has run.
const quiet = (scale) => ({
  title: `Quiet: 40 files of ${100 * scale} trivial tests`,
  rounds: 7,
  files: files(40, trivialTests(100 * scale)),
  variants: {
    "no setup file": {},
    "mock-console-kit": { setup: watch() },
    "jest-fail-on-console": { setup: `require("jest-fail-on-console")();` },
    "@wordpress/jest-console": { setup: `require("@wordpress/jest-console");` },
  },
});

const noisy = (scale) => ({
  title: `Noisy: ${20 * scale} files, ${500 * scale} tests, ${5000 * scale} errors from 15 frames deep`,
  rounds: 11,
  files: {
    "deep.js": `module.exports = function deep(n, i) {
      if (n > 1) deep(n - 1, i); else console.error("Warning: known noise in %s", "Row" + i);
    };`,
    ...files(
      20 * scale,
      `const deep = require("./deep.js");\n` +
        lines(25, (i) => `test("t${i}", () => { for (let i = 0; i < 10; i++) deep(15, i); });`),
    ),
  },
  variants: {
    "jest --silent": { args: ["--silent"] },
    "mock-console-kit": { setup: watch(RULES) },
    "mock-console-kit with its reporter": {
      setup: watch(RULES),
      config: `reporters: [["mock-console-kit/reporter", ${RULES}], "default"]`,
    },
    "jest-fail-on-console": {
      setup: `require("jest-fail-on-console")({ silenceMessage: (text) => text.includes("known noise") });`,
    },
    "jest-clean-console-reporter": {
      config: `reporters: [["jest-clean-console-reporter", ${RULES}], "summary"]`,
    },
  },
});

const app = () => ({
  title: "The noisy example app",
  rounds: 7,
  files: appFiles(),
  variants: {
    "jest --silent": { args: ["--silent"], config: APP_CONFIG.Jest },
    "mock-console-kit with its reporter": {
      setup: watch("{ failOn: [] }"),
      config: `${APP_CONFIG.Jest}, reporters: [["mock-console-kit/reporter", { groupRepeats: true }], "default"]`,
    },
  },
});

/** Forty of the baseline's files run. The others are there to be read. */
function baseline() {
  const noise = {
    warn: Object.fromEntries(Array.from("abcdefgh", (one) => [`message ${one.repeat(60)}`, 1])),
  };
  const entries = Object.keys(files(5000, "")).map((name) => [name, noise]);
  return {
    title: "40 files of one test, with a baseline of 5,000 files",
    rounds: 7,
    files: {
      ...files(40, `test("t", () => {});`),
      "baseline.json": JSON.stringify({ version: 3, files: Object.fromEntries(entries) }, null, 2),
    },
    variants: {
      "the watch alone": { setup: watch() },
      "mock-console-kit with the baseline": { setup: watch(`{ baseline: "baseline.json" }`) },
    },
  };
}

const vitestWatch = (options = "") =>
  `import { watchConsole } from "mock-console-kit/vitest"; watchConsole(${options});`;
const vitestPeer = (options = "") =>
  `import failOnConsole from "vitest-fail-on-console"; failOnConsole(${options});`;

const vitestQuiet = (scale) => ({
  title: `Vitest, quiet: 20 files of ${200 * scale} trivial tests`,
  runner: "vitest",
  rounds: 7,
  files: files(20, trivialTests(200 * scale)),
  variants: {
    "an empty setup file": {},
    "mock-console-kit": { setup: vitestWatch() },
    "vitest-fail-on-console": { setup: vitestPeer() },
  },
});

const vitestNoisy = (scale) => ({
  title: `Vitest, noisy: ${5000 * scale} errors`,
  runner: "vitest",
  rounds: 7,
  files: noisy(scale).files,
  variants: {
    "vitest --silent": { args: ["--silent"] },
    "mock-console-kit": { setup: vitestWatch(RULES) },
    "vitest-fail-on-console": {
      setup: vitestPeer(`{ silenceMessage: (text) => text.includes("known noise") }`),
    },
  },
});

const awaits = (scale) => ({
  title: `Vitest: ${8 * scale} million awaits`,
  runner: "vitest",
  rounds: 7,
  files: files(
    1,
    lines(
      8 * scale,
      (i) => `test("t${i}", async () => { for (let i = 0; i < 1e6; i++) await i; }, 1e5);`,
    ),
  ),
  variants: {
    "an empty setup file": {},
    "mock-console-kit, the bare entry": { setup: `import "mock-console-kit/vitest";` },
    "mock-console-kit, the watch": { setup: vitestWatch() },
  },
});

const asserting = (runner, name, entry, head, peers) => (scale) => ({
  title: `${name}, quiet: 20 files of ${200 * scale} trivial tests`,
  runner,
  rounds: 7,
  files: files(
    20,
    `${head} const assert = require("node:assert"); describe("d", () => {
      ${lines(200 * scale, (i) => `it("t${i}", () => { assert.equal(${i}, ${i}); });`)}
    });`,
  ),
  variants: {
    "an empty setup file": {},
    "mock-console-kit": { setup: `require("mock-console-kit/${entry}").watchConsole();` },
    ...peers,
  },
});

const SUPPRESS_LOGS = {
  "mocha-suppress-logs": { setup: `module.exports = require("mocha-suppress-logs");` },
};

const mochaLogging = (scale) => ({
  title: `Mocha, logging: ${500 * scale} passing tests, ${5000 * scale} logs`,
  runner: "mocha",
  rounds: 7,
  files: files(
    20 * scale,
    lines(
      25,
      (i) => `it("t${i}", () => { for (let i = 0; i < 10; i++) console.log("row %d", i); });`,
    ),
  ),
  variants: {
    "an empty setup file": {},
    "mock-console-kit": { setup: `require("mock-console-kit/mocha").watchConsole();` },
    ...SUPPRESS_LOGS,
  },
});

const playwright = (scale) => ({
  title: `Playwright, quiet: ${20 * scale} tests with a page each`,
  runner: "playwright",
  rounds: 7,
  files: files(
    2 * scale,
    `const { test } = require("./setup.js");\n${lines(10, (i) => `test("t${i}", ({ page }) => page.setContent("${i}"));`)}`,
  ),
  variants: {
    "Playwright's own test": { setup: `module.exports = require("@playwright/test");` },
    "mock-console-kit": { setup: `module.exports = require("mock-console-kit/playwright");` },
  },
});

const SUITES = {
  quiet,
  noisy,
  app,
  baseline,
  "vitest-quiet": vitestQuiet,
  "vitest-noisy": vitestNoisy,
  awaits,
  "node-test": asserting(
    "nodeTest",
    "node:test",
    "node-test",
    `const { describe, it } = require("node:test");`,
  ),
  mocha: asserting("mocha", "Mocha", "mocha", "", SUPPRESS_LOGS),
  "mocha-logging": mochaLogging,
  playwright,
};

module.exports = { files, SUITES };
