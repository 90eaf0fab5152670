// What ten times the work costs, in each direction in which a suite can grow.
const { Project } = require("../tests/support/project");
const { runOnce } = require("./commands");
const { files } = require("./suites");

const oneTest = (body) => ({ "a.test.js": `it("t", () => { ${body} }, 1e6);` });
const NOTE_PEAK = `process.on("exit", () => require("fs").writeFileSync("peak", String(process.resourceUsage().maxRSS)));`;
// A number would be no part of a shape, so each message gets a word of its own.
const WORD = `i.toString(5).replace(/./g, (digit) => ["ba", "do", "li", "mu", "ne"][digit])`;

/** With no reporter, each file of an update rewrites the baseline, which would take minutes here. */
function withTheirBaseline(n) {
  const tests = files(n, `it("t", () => { console.warn("slow"); });`);
  const entries = Object.keys(tests).map((name) => [name, { warn: { slow: 1 } }]);
  return {
    ...tests,
    "baseline.json": JSON.stringify({ version: 3, files: Object.fromEntries(entries) }),
  };
}

const DIRECTIONS = [
  [
    "calls",
    20_000,
    (n) => oneTest(`for (let i = 0; i < ${n}; i++) console.warn("row %d is slow", i);`),
  ],
  [
    "distinct messages",
    900,
    (n) => oneTest(`for (let i = 0; i < ${n}; i++) console.warn("no " + ${WORD});`),
  ],
  [
    "characters in each of 100 messages",
    9000,
    (n) => oneTest(`for (let i = 0; i < 100; i++) console.warn(i + " is slow,".repeat(${n / 9}));`),
  ],
  [
    "tests",
    1000,
    (n) => ({
      "a.test.js": `for (let i = 0; i < ${n}; i++) it("t" + i, () => { console.warn("slow"); });`,
    }),
  ],
  ["files", 15, (n) => files(n, `it("t", () => { console.warn("slow"); });`)],
  ["files on Mocha", 500, withTheirBaseline, "mocha"],
];

const BASELINE = `{ baseline: "baseline.json" }`;
const SET_UPS = {
  "the watch": { options: "{ failOn: [] }" },
  "with a baseline": { options: BASELINE },
  "and the reporter": {
    options: BASELINE,
    config: `reporters: [["mock-console-kit/reporter", { groupRepeats: true }], "summary"]`,
  },
};

async function measure(runner, project, { options, config }) {
  const setup = `require("mock-console-kit/${runner}").watchConsole(${options});`;
  const { seconds } = await runOnce(runner, project, {
    setup,
    config,
    nodeArgs: ["-r", "./peak.js"],
  });
  return { seconds, megabytes: Number(project.read("peak")) / 1024 };
}

async function growth() {
  console.log("\nCPU time and peak memory, at one size and at ten times that");
  for (const [name, size, filesFor, runner = "jest"] of DIRECTIONS) {
    const projects = [size, 10 * size].map(
      (n) => new Project({ ...filesFor(n), "peak.js": NOTE_PEAK }),
    );
    // Recording the baseline also warms the caches.
    const setup = `require("mock-console-kit/${runner}").watchConsole(${BASELINE});`;
    for (const project of runner === "mocha" ? [] : projects)
      await runOnce(runner, project, { setup, env: { MOCK_CONSOLE_BASELINE: "update" } });

    console.log(`  ${size} and ${10 * size} ${name}`);
    for (const [title, setUp] of Object.entries(SET_UPS)) {
      if (setUp.config && runner === "mocha") continue;
      const small = await measure(runner, projects[0], setUp);
      const large = await measure(runner, projects[1], setUp);
      const both = (key, digits) =>
        `${small[key].toFixed(digits)} to ${large[key].toFixed(digits)}`;
      const ratio = (large.seconds / small.seconds).toFixed(1);
      console.log(
        `    ${title.padEnd(18)} ${both("seconds", 2)} s (${ratio}×), ${both("megabytes", 0)} MB`,
      );
    }
  }
}

module.exports = { growth };
