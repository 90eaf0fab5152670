// What only one runner can show. The rest is in tests/conformance.
const { JEST, Project, versionOf, VITEST, when } = require("../support/project");
const { onJest, onVitest, watched } = require("../support/runners");

const NOISY = {
  "a.test.js": `test("passes", () => { console.log(mark("passing")); });
    test("fails", () => { console.log(mark("failing")); console.error("surprise"); });`,
};
const NOTICE = "and uses its public hooks";
const counts = (run) => ["<<passing>>", "<<failing>>"].map(run.count);

when(JEST)("the watch on Jest", () => {
  const QUIET = { "b.test.js": `test("quiet", () => {});` };

  test.each([
    ["one file", NOISY, []],
    ["one file, not verbose", NOISY, ["--verbose=false"]],
    ["many files, verbose", { ...NOISY, ...QUIET }, ["-i", "--verbose"]],
    ["workers", { ...NOISY, ...QUIET }, ["-w2", "--no-cache"]],
    ["workers, verbose", { ...NOISY, ...QUIET }, ["-w2", "--no-cache", "--verbose"]],
  ])("prints the same for %s", async (_, files, args) => {
    const run = await watched(onJest, files, { args });
    expect(counts(run)).toEqual([0, 1]);
    expect(run.output).toMatch(
      /Console output of "fails"\s+console\.log\s+<<failing>>\s+at .*a\.test\.js:2:/,
    );
  });

  test("adds no hook to a test", async () => {
    const run = await watched(onJest, {
      "a.test.js": `test("counts hooks", () => {
        const { rootDescribeBlock } = Object.getOwnPropertySymbols(globalThis)
          .map((symbol) => globalThis[symbol]).find((value) => value?.parentProcess);
        // Jest adds one beforeEach itself.
        expect(rootDescribeBlock.hooks.map((hook) => hook.type).filter((type) => /Each/.test(type))).toEqual(["beforeEach"]);
      });`,
    });
    expect([run.failures, run.passed]).toEqual([[], 1]);
  });

  test("leaves Jest to report a call after the file has ended", async () => {
    const files = {
      "a.test.js": `const { log } = console;
        test("a", () => { require("node:timers").setTimeout(() => log("too late"), 200); });`,
    };
    const run = await watched(onJest, files, { args: ["--verbose=false"] });
    expect(run.output).toMatch(/Cannot log after tests are done[^]*too late/);
  });

  test("does not let a retry pass a concurrent test that is still noisy", async () => {
    const run = await watched(onJest, {
      "a.test.js": `jest.retryTimes(1); test.concurrent("noisy", async () => { console.error("x"); });`,
    });
    expect(run.test("noisy").message).toContain("error  x");
  });

  when(versionOf("jest-junit"), test)(
    "fails the guilty test in JUnit, as well-formed text",
    async () => {
      const project = new Project({
        "setup.js": onJest.watchSetup(),
        "a.test.js": `test("guilty", () => { console.error("]]><b>\\0\\x1b]0;title\\x07"); }); test("innocent", () => {});`,
      });
      await project.jest({ setup: ["./setup.js"], config: `reporters: ["jest-junit"]` });
      const xml = project.read("junit.xml");
      expect(xml).toMatch(
        /name=" ?guilty"[^>]*>\s*<failure[^]*&lt;b&gt;\\u0000\\u001b\]0;title\\u0007/,
      );
      expect(xml.match(/<failure/g)).toHaveLength(1);
    },
  );

  const FALLBACK = {
    "a.test.js": `const { log } = console;
      test("noisy", () => { console.log(mark("failing")); console.error("surprise"); });
      test("excused", () => { console.warn("x"); expect(console).toHaveWarnedMatching("x"); });
      test("mocks", () => { require("mock-console-kit")("log"); });
      test("restored", () => { expect(console.log).toBe(log); });`,
    "b.test.js": `console.error(mark("import")); test("b", () => {});`,
  };
  const expectFallback = (run) => {
    expect(run.test("noisy").message).toContain("error  surprise");
    expect(run.file("a").assertionResults.map(({ status }) => status)).toEqual([
      "failed",
      "passed",
      "passed",
      "passed",
    ]);
    expect(run.count("<<failing>>")).toBe(1);
    expect(run.file("b").status).toBe("failed");
    expect(run.count(NOTICE)).toBe(1);
    expect(run.output).toContain("1 unexpected console call at import:");
  };

  when(versionOf("jest-jasmine2"), test)(
    "falls back to public hooks on jest-jasmine2",
    async () => {
      expectFallback(await watched(onJest, FALLBACK, { config: `testRunner: "jest-jasmine2"` }));
    },
  );

  when(versionOf("jest-jasmine2"))("on jest-jasmine2", () => {
    const config = `testRunner: "jest-jasmine2"`;

    test("a mute or a mock in a describe's body covers that describe alone", async () => {
      const source = `test("before", () => { console.error("x"); });
        describe("mutes", () => {
          jest.spyOn(console, "error").mockImplementation(() => {});
          require("mock-console-kit")("warn");
          describe("inner", () => { test("covered", () => { console.error("x"); console.warn("x"); }); });
        });
        test("after", () => { console.warn("x"); });`;
      const run = await watched(onJest, { "a.test.js": source }, { config });
      expect(["before", "covered", "after"].map((title) => run.test(title).message)).toEqual([
        expect.stringContaining("error  x"),
        "",
        expect.stringContaining("warn  x"),
      ]);
    });

    test.each([
      ["failOnStale", "true", "", "find stale entries in"],
      ["a prune", "false", "prune", "prune"],
    ])("%s is refused without the reporter", async (_, failOnStale, mode, verb) => {
      const files = { ...QUIET, "baseline.json": `{ "version": 3, "files": {} }` };
      const options = `{ baseline: { file: "baseline.json", failOnStale: ${failOnStale} } }`;
      const env = { MOCK_CONSOLE_BASELINE: mode };
      const run = await watched(onJest, files, { config, options, env });
      expect([run.code, run.output]).toEqual([
        1,
        expect.stringContaining(`only the reporter can ${verb} the baseline`),
      ]);
    });
  });

  when(JEST >= 30, test)("refuses a circus that hides its handlers", async () => {
    const setup = `Object.defineProperty(globalThis, Symbol.for("EVENT_HANDLERS"), { value: undefined });
      ${onJest.watchSetup()}`;
    const run = await watched(onJest, { ...QUIET, "setup.js": setup });
    expect([run.code, run.output]).toEqual([
      1,
      expect.stringContaining("cannot follow the runner of this Jest. Upgrade mock-console-kit"),
    ]);
  });

  test("what a transformer or a reporter logs while a file runs is not the tests'", async () => {
    const files = {
      "transform.js": `exports.process = (code, path) => { if (/lazy/.test(path)) console.warn("<<transformer>>"); return { code }; };`,
      "reporter.js": `module.exports = class { onTestCaseResult() { console.error("<<reporter>>"); } };`,
      "lazy.js": "",
      "a.test.js": `test("loads", () => { require("./lazy"); }); test("waits", () => sleep(20));`,
    };
    const config = `transform: { lazy: "./transform.js" }, reporters: ["default", "./reporter.js"]`;
    const run = await watched(onJest, files, { config, args: ["-i", "--no-cache"] });
    expect([run.code, run.count("<<transformer>>"), run.count("<<reporter>>")]).toEqual([0, 1, 2]);
  });
});

when(VITEST)("the watch on Vitest", () => {
  test("watches every file with isolate: false", async () => {
    const source = (name) =>
      `test("${name}", () => { console.error("x"); }); test("quiet", () => {});`;
    const files = { "a.test.js": source("a"), "b.test.js": source("b") };
    const run = await watched(onVitest, files, { config: "isolate: false, maxWorkers: 1" });
    for (const name of "ab")
      expect(run.test(name).errors).toEqual([
        expect.stringContaining("1 unexpected console call:"),
      ]);
    expect(run.passed).toBe(2);
  });

  test.each(["isolate: false, maxWorkers: 1", `pool: "vmThreads"`])(
    "restores mocks in every file with %s",
    async (config) => {
      const source = `import mockConsole from "mock-console-kit";
      test("mocks", () => { mockConsole(); });
      test("restored", () => { expect(vi.isMockFunction(console.log)).toBe(false); });`;
      const project = new Project({ "a.test.js": source, "b.test.js": source });
      const run = await project.vitest({ setup: [onVitest.entry], config });
      expect([run.failures, run.passed]).toEqual([[], 4]);
    },
  );

  test("fails a file whose end Vitest reports at once, as it does after a pause", async () => {
    const source = `console.error("x");
      const server = [async ({}, use) => { await use(1); await sleep(400); }, { scope: "file" }];
      test.extend({ server })("quiet", ({ server }) => {});`;
    const run = await watched(onVitest, { "a.test.js": source });
    expect([run.code, run.file("a").message]).toEqual([1, expect.stringContaining("error  x")]);
  });

  test("fails the file for a test that logs and then skips itself", async () => {
    const run = await watched(onVitest, {
      "a.test.js": `test("a", ({ skip }) => { console.error("x"); skip(); });`,
    });
    expect([run.code, run.file("a").message]).toEqual([1, expect.stringContaining("error  x")]);
  });

  describe("with isolate: false", () => {
    const config = "isolate: false, maxWorkers: 1";
    const modules = { "helper.js": onVitest.watchSetup() };
    const all = (source) => ({ "a.test.js": source, "b.test.js": source, "c.test.js": source });
    const noisy = `console.warn("loading"); test("noisy", () => { console.error("x"); });`;

    test.each([
      ["a setup file", { ...all(noisy), "setup.js": `import "./helper.js";` }, {}],
      ["each test file", all(`import "./helper.js"; ${noisy}`), { options: false }],
    ])("every file is watched by a module that %s imports", async (_, files, rest) => {
      const run = await watched(onVitest, files, { config, modules, ...rest });
      const failures = [..."abc"].map((name) => run.file(name));
      expect(failures.map((file) => [file.message, file.assertionResults[0].status])).toEqual(
        Array(3).fill([expect.stringContaining("at import:\n  warn  loading"), "failed"]),
      );
    });

    test("such a module restores the mocks of every file", async () => {
      const source = `import mockConsole from "mock-console-kit";
        test("mocks", () => { mockConsole(); });
        test("restored", () => { expect(vi.isMockFunction(console.log)).toBe(false); });`;
      const files = { ...all(source), "setup.js": `import "${onVitest.entry}";` };
      const run = await watched(onVitest, files, { config });
      expect([run.failures, run.passed]).toEqual([[], 6]);
    });

    test.each([
      ["a test file", { "a.test.js": `${onVitest.watchSetup()} ${noisy}` }, { options: false }],
      [
        "a setup file",
        {
          "setup.js": `import { watchConsole } from "${onVitest.entry}";
            if (expect.getState().testPath.endsWith("a.test.js")) watchConsole();`,
          "a.test.js": `${noisy} // The longest file runs first.`,
        },
        {},
      ],
    ])("%s may start the watch for one file alone", async (_, files, rest) => {
      const run = await watched(onVitest, { ...all(noisy), ...files }, { config, ...rest });
      expect([..."abc"].map((name) => run.file(name).status)).toEqual([
        "failed",
        "passed",
        "passed",
      ]);
    });
  });

  const before = `Object.assign(__vitest_worker__, { current: undefined }).config.runner = "custom";`;

  test("prints the logs of a file that fails to load where Vitest's runner is out of reach", async () => {
    const files = { "a.test.js": `console.log(mark("loading")); throw new Error("broken");` };
    const run = await watched(onVitest, files, { before });
    expect([run.code, run.count("<<loading>>")]).toEqual([1, 1]);
  });

  test("falls back to public hooks where Vitest's runner is out of reach", async () => {
    const run = await watched(onVitest, NOISY, { before });
    expect([counts(run), run.passed, run.count(NOTICE)]).toEqual([[0, 1], 1, 1]);
    expect(run.test("fails").message).toContain("error  surprise");
  });
});
