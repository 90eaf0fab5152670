// Each runner that we support, with what it has and where it differs. docs/support.md must agree.
const {
  inChromium,
  onJest,
  onMocha,
  onNodeTest,
  onPlaywright,
  onVitest,
} = require("../support/runners");

/** Where a runner departs from the table of behaviours. A row asks `runner.differs(name)`. */
const DIFFERENCES = {
  untracedLeftovers: "Work that a sequential test leaves behind counts as the running test's.",
  untracedConcurrency:
    "A call beside concurrent tests fails the file, and their mocks last until all of them have ended.",
  sharedFixtures:
    "Work that a file-scoped fixture starts counts as left behind by the first test that used it, and fails the file.",
  earlyVerdict:
    "A test is judged as its body ends. A call in `afterEach`, or a failed `verify`, is a separate failure that names the test.",
  oneError: "A test has one error. The watch's failure is printed below the test's own.",
  attachedLog: "A failing test's log is an attachment, with its unexpected calls in it too.",
  splitFiles: "`update`, `prune` and `failOnStale` need the reporter.",
  servedBaseline:
    "`update` and `prune` need the reporter. The watch leaves renames to the reporter.",
};

// `console`: its calls are those of the test's own console. `node`: the tests run on Node.
const ON_NODE = ["console", "node"];
const JEST_LIKE = ["expect", "concurrent", "retries", "inverted", "silent"];
const FULL = [...ON_NODE, ...JEST_LIKE, "spies", "dom", "modes", "generated"];
const ALL = ["mock", "watch", "reporter"];

const PROFILES = [
  {
    title: "Jest 26 to 28",
    runner: onJest,
    from: 26,
    to: 29,
    features: ["mock"],
    has: [...ON_NODE, "expect", "spies"],
  },
  {
    title: "Jest 29 to 30.1",
    runner: onJest,
    from: 29,
    to: 30.02,
    features: ALL,
    has: FULL,
    differences: ["untracedLeftovers"],
  },
  { title: "Jest 30.2 and later", runner: onJest, from: 30.02, features: ALL, has: FULL },
  {
    title: "Vitest 3.2 to 4.0",
    runner: onVitest,
    from: 3.02,
    to: 4.01,
    features: ALL,
    has: FULL,
    differences: ["sharedFixtures"],
  },
  { title: "Vitest 4.1 and later", runner: onVitest, from: 4.01, features: ALL, has: FULL },
  {
    title: "Vitest 4.1 and later, in Chromium",
    runner: inChromium,
    from: 4.01,
    browser: true,
    features: ALL,
    has: ["console", ...JEST_LIKE, "spies"],
    differences: ["untracedLeftovers", "untracedConcurrency", "servedBaseline"],
  },
  {
    title: "Playwright 1.45 and later",
    runner: onPlaywright,
    from: 1.45,
    browser: true,
    features: ["watch", "reporter"],
    has: [],
    differences: ["attachedLog", "splitFiles"],
  },
  {
    title: "node:test",
    runner: onNodeTest,
    from: 20,
    features: ["mock", "watch"],
    has: [...ON_NODE, "generated"],
    differences: ["oneError"],
  },
  {
    title: "Mocha 8.2 and later",
    runner: onMocha,
    from: 8.02,
    features: ["mock", "watch"],
    has: [...ON_NODE, "retries", "generated"],
    differences: ["earlyVerdict", "oneError"],
  },
];

/** The profiles that the rig has a runner for, each joined with the means to run it. */
const RUNNERS = PROFILES.filter(
  ({ runner: { name, version }, from, to = Infinity, browser = false }) => {
    const wanted =
      browser === Boolean(process.env.BROWSERS) && name.startsWith(process.env.RUNNER ?? "");
    return wanted && version >= from && version < to;
  },
).map(({ runner, features, has, differences = [] }) => ({
  ...runner,
  has: (need) => [runner.name, ...features, ...has].includes(need),
  differs(name) {
    if (!DIFFERENCES[name]) throw new Error(`${name} is not a known difference.`);
    return differences.includes(name);
  },
}));

module.exports = { DIFFERENCES, PROFILES, RUNNERS };
