// Records a baseline once, and then runs the suite in seeded ways that must not change its verdict.
const fc = require("fast-check");
const { Project } = require("../support/project");
const { RUNNERS } = require("./profiles");

const TRIALS = process.env.SLOW_TESTS ? 8 : 2;
const FILE = "baseline.json";
const NAMES = ["a.test.js", "b.test.js", "pkg/c.test.js", "pkg/d.test.js"];

const inProcess = (up, name) => `const lib = require("${up}lib.js");
  test("first", () => { lib.warnOnce(); console.warn("own noise of ${name}"); });
  test("second", () => { console.warn("common 1"); console.warn("common 2"); });`;

const inPage = (up, name) => `const { test } = require("mock-console-kit/playwright");
  const warn = (page, text) => page.evaluate((one) => console.warn(one), text);
  test.beforeAll(async ({ browser }) => { const page = await browser.newPage(); await warn(page, "common 0"); await page.close(); });
  test("first", ({ page }) => warn(page, "own noise of ${name}"));
  test("second", ({ page }) => warn(page, "common 1"));`;

/** The options of a runner's `run`. Mocha and node:test get their files from the project. */
const WAYS = {
  Jest: ({ files, workers, filter, reporter }) => ({
    args: [...files, `-w${workers}`, ...(filter ? ["-t", "second"] : [])],
    config: `testSequencer: ${JSON.stringify(require.resolve("../support/sequencer"))}, ${reporter}`,
    env: { ORDER: files.join() },
  }),
  Vitest: ({ files, workers, filter, seed, reporter }) => ({
    args: [
      ...files,
      `--maxWorkers=${workers}`,
      ...(filter ? ["-t", "second"] : []),
      ...["--sequence.shuffle.files", `--sequence.seed=${seed}`],
    ],
    config: reporter,
  }),
  Mocha: ({ workers, filter }) => ({
    args: [...(workers > 1 ? ["--parallel", "--jobs=2"] : []), ...(filter ? ["-g", "second"] : [])],
  }),
  "node:test": ({ workers, filter }) => ({
    args: [`--test-concurrency=${workers}`, ...(filter ? ["--test-name-pattern=second"] : [])],
  }),
  Playwright: ({ files, workers, filter }) => ({
    args: [
      ...(files.length < NAMES.length ? files : []),
      ...["--fully-parallel", `--workers=${workers}`],
      ...(filter ? ["-g", "second"] : []),
    ],
    reporters: `["mock-console-kit/reporter"],`,
  }),
};

const trials = fc
  .sample(
    fc.record({
      files: fc.shuffledSubarray(NAMES, { minLength: 3 }),
      workers: fc.constantFrom(1, 2),
      filter: fc.constantFrom(false, false, true),
      hasReporter: fc.boolean(),
      seed: fc.integer({ min: 1, max: 999 }),
    }),
    { seed: 7, numRuns: TRIALS },
  )
  .map((trial, index) => ({
    ...trial,
    folder: index % 2 ? "pkg/" : "",
    mode: [0, 3].includes(index % 4) ? "prune" : "",
  }));

const runners = RUNNERS.filter((runner) => WAYS[runner.name] && runner.has("watch"));
if (!runners.length) test.skip("no runner in the rig has the watch", () => {});

for (const runner of runners) {
  describe(`a baseline on ${runner.name}`, () => {
    const source = runner.has("console") ? inProcess : inPage;
    let project;
    let recorded;

    function run({ folder = "", files = NAMES, mode, hasReporter, ...way }) {
      const own = files.filter((name) => name.startsWith(folder));
      const names = own.map((name) => name.slice(folder.length));
      const here = Object.defineProperties(new Project({}), {
        dir: { value: project.path(folder) },
        testFiles: { value: names },
      });
      const reporter = hasReporter ? `reporters: ["mock-console-kit/reporter", "default"]` : "";
      const options = WAYS[runner.name]({ ...way, files: names, reporter });
      const env = { ...options.env, MOCK_CONSOLE_BASELINE: mode };
      return runner.run(here, { setup: ["./globals.js", "./setup.js"], ...options, env });
    }

    beforeAll(async () => {
      const watch = runner.watchSetup(`{ baseline: { file: "${FILE}", failOnStale: true } }`);
      const setup = runner.has("console") ? `${watch} console.warn("from the setup file");` : watch;
      project = new Project({
        "lib.js": `console.warn("loading 1"); console.warn("loading 2");
          let warned; exports.warnOnce = () => { if (!warned) console.warn("only once"); warned = true; };`,
        ...Object.fromEntries(
          ["", "pkg/"].flatMap((folder) => [
            [`${folder}package.json`, "{}"],
            [`${folder}globals.js`, runner.globals],
            [`${folder}setup.js`, setup],
          ]),
        ),
        ...Object.fromEntries(
          NAMES.map((name) => [name, source(name.includes("/") ? "../" : "./", name)]),
        ),
      });
      await run({ mode: "update", workers: 1, seed: 1 });
      recorded = project.read(FILE);
    });

    test("records each file's own noise", () => {
      const { files } = JSON.parse(recorded);
      expect(NAMES.map((name) => files[name].warn[`own noise of ${name}`])).toEqual([1, 1, 1, 1]);
    });

    test.each(trials)("is green, and loses nothing, with %j", async (trial) => {
      const { code, output } = await run(trial);
      expect(code ? output : "green").toBe("green");
      expect(project.read(FILE)).toBe(recorded);
    });
  });
}
