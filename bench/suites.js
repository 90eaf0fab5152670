// The suites that the benchmark runs, and the set-ups that it compares. The first is the floor.

const files = (count, source) =>
  Object.fromEntries(Array.from({ length: count }, (_, i) => [`file-${i}.test.js`, source]));
const lines = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join("\n");

const watch = (options = "") => `require("mock-console-kit/jest").watchConsole(${options});`;
const RULES = `{ rules: [{ match: "known noise", group: "Known" }] }`;

// This one grows by tests, since Jest itself slows down with every file that one process has run.
const quiet = (scale) => ({
  title: `Quiet: 40 files of ${100 * scale} trivial tests`,
  rounds: 21,
  files: files(
    40,
    lines(100 * scale, (i) => `test("t${i}", () => { expect(${i}).toBe(${i}); });`),
  ),
  variants: {
    "no setup file": {},
    "mock-console-kit": { setup: watch() },
    "jest-fail-on-console": { setup: `require("jest-fail-on-console")();` },
    "@wordpress/jest-console": { setup: `require("@wordpress/jest-console");` },
  },
});

const noisy = (scale) => ({
  title: `Noisy: ${20 * scale} files, ${500 * scale} tests, ${5000 * scale} errors from 15 frames deep`,
  // Its set-ups differ by less than one run differs from the next.
  rounds: 61,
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
    "plain Jest": {},
  },
});

module.exports = { files, noisy, quiet };
