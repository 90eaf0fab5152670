// What only Jest can show. The rest is in tests/conformance.
const { JEST, Project, versionOf, when } = require("../support/project");
const { onJest, watched } = require("../support/runners");

const NOISY = {
  "a.test.js": `test("noisy", () => { console.log(mark("clue")); console.error("surprise"); });`,
};
const REPORTER = `["mock-console-kit/reporter", { outputFile: "console.json" }]`;

when(JEST >= 29)("on Jest", () => {
  test("automock is refused with its remedy, which works", async () => {
    const refused = await watched(onJest, NOISY, { config: "automock: true" });
    const [, remedy] = /the watch would do nothing\. Add (.*) to the Jest config/.exec(
      refused.output,
    );
    const run = await watched(onJest, NOISY, { config: `automock: true, ${remedy}` });
    expect(run.test("noisy").message).toContain("error  surprise");
  });

  test.each(["setupFilesAfterEnv", "setupFiles"])(
    "the root in %s is an error that names the entry",
    async (key) => {
      const run = await new Project(NOISY).jest({ config: `${key}: ["mock-console-kit"]` });
      expect(run.output).toContain(
        'not a setup file. List "mock-console-kit/jest" in setupFilesAfterEnv.',
      );
      expect([run.code, run.passed]).toEqual([1, 0]);
    },
  );

  test.each([["--verbose=false"], ["--verbose"]])(
    "a copy of the console from setupFiles keeps the baseline and the logs (%s)",
    async (flag) => {
      const run = await watched(
        onJest,
        {
          "copy.js": `global.console = { ...console, debug() {} }; process.env = { ...process.env, PATH: "" };`,
          "baseline.json": `{ "version": 1, "files": {} }`,
          "a.test.js": `test("warns", () => { console.error("fresh"); });
          test("fails", () => { console.log(mark("clue")); throw new Error("x"); });`,
        },
        {
          options: "{ failOn: [] }",
          args: [flag],
          config: `setupFiles: ["./copy.js"], reporters: [["mock-console-kit/reporter", { baseline: "baseline.json" }], "default"]`,
        },
      );
      expect([run.count("ERROR (new, 1) fresh"), run.count("<<clue>>")]).toEqual([1, 1]);
    },
  );

  test("the summary counts the calls that mutes took", async () => {
    const source = `const log = (n) => { while (n--) console.error("x"); };
      afterEach(() => { jest.restoreAllMocks(); });
      test("has a spy", () => { jest.spyOn(console, "error").mockImplementation(() => {}); log(1); });
      test("has a spy that forwards", () => { jest.spyOn(console, "log"); console.log("x"); });
      describe("d", () => { beforeAll(() => { console.error = () => {}; }); test("a", () => log(2)); });
      describe("e", () => { beforeEach(() => { console.error = () => {}; }); test("b", () => log(4)); });`;
    const run = await watched(
      onJest,
      { "a.test.js": source },
      { config: `reporters: [${REPORTER}, "default"]` },
    );
    expect([run.code, JSON.parse(run.project.read("console.json")).muted]).toEqual([0, 7]);
    expect(run.output).toContain("7 muted by the tests' own spies and stubs");
  });

  test("--detectLeaks finds nothing, with the reporter or with lines that print", async () => {
    const source = `test("logs", () => { console.log({}); console.error("x"); });`;
    // The last file of a run is sometimes reported even without this package.
    const files = Object.fromEntries([..."abcd"].map((name) => [`${name}.test.js`, source]));
    for (const config of ["", `reporters: ["github-actions", ${REPORTER}, "default"]`]) {
      const options = `{ capture: ["stdout", "processWarning"] }`;
      const run = await watched(onJest, files, { options, config, args: ["-i", "--detectLeaks"] });
      expect(run.count("is leaking memory")).toBeLessThanOrEqual(1);
      expect(run.count("1 unexpected console call")).toBeGreaterThanOrEqual(3);
    }
  });

  when(JEST >= 30.05, test)("a describe that passes when it is retried is green", async () => {
    const run = await watched(onJest, {
      "a.test.js": `let tries = 0;
        describe("d", () => {
          jest.retryTimes(1, { entireDescribe: true });
          beforeAll(() => { if (!tries++) { console.error(mark("once")); throw new Error("x"); } });
          test("a", () => {});
        });`,
    });
    expect([run.code, run.count("<<once>>")]).toEqual([0, 1]);
  });

  when(versionOf("jest-junit"), test)(
    "a reporter listed before ours gets what it would without us",
    async () => {
      const consoleOf = async (ours) => {
        const project = new Project({
          "a.test.js": `test("a", () => { console.warn("x %d", 1); console.log("y"); });`,
        });
        const junit = `["jest-junit", { includeConsoleOutput: "true" }]`;
        const { output } = await project.jest({
          setup: ours ? [onJest.entry] : [],
          args: ["--verbose=false"],
          config: `reporters: [${junit}, ${ours} "default"]`,
        });
        const [, json] = /CDATA\[([^]*)\]\]>/.exec(project.read("junit.xml"));
        const entries = JSON.parse(json).map((entry) => ({
          ...entry,
          origin: /a\.test\.js:\d+:\d+/.exec(entry.origin)[0],
        }));
        return [entries, output.match(/console\.(warn|log)\n/g)];
      };
      const [entries] = await consoleOf("");
      const ours = `["mock-console-kit/reporter", { rules: [{ match: "x 1" }] }],`;
      expect(await consoleOf(ours)).toEqual([entries, ["console.log\n"]]);
    },
  );

  test("the filter reporter lets GitHub's print its failures where the last file is left out", async () => {
    const run = await new Project({
      "a.test.js": `test("fails", () => { throw new Error("x"); }); ${"// Jest runs the larger file first.".repeat(9)}`,
      "b.test.js": `test("Skipped", () => {});`,
    }).jest({
      env: { GITHUB_ACTIONS: "true" },
      config: `reporters: [["mock-console-kit/filter-reporter", { exclude: "Skipped", reporters: [["github-actions", { silent: false }]] }]]`,
    });
    expect(run.count("::group::Errors thrown in a.test.js")).toBe(1);
  });
});
