// What only node:test can show. The rest is in tests/conformance.
const { installed, MARK, Project, versionOf, when } = require("../support/project");
const { onNodeTest, watched } = require("../support/runners");

const HEAD = `const { test: it, describe: suite } = require("node:test"), mockConsole = require("mock-console-kit");`;
const WATCH = `import { watchConsole } from "mock-console-kit/node-test"; ${MARK} watchConsole();`;
const direct = (files, ...args) =>
  new Project({ "watch.mjs": WATCH, ...files }).node(["--test-reporter=tap", ...args]);
const preloaded = (files, ...args) => direct(files, "--import", "./watch.mjs", ...args);

when(onNodeTest.version)("on node:test", () => {
  let run;
  beforeAll(async () => {
    run = await watched(onNodeTest, {
      "subtests.test.js": `${HEAD}
        it("parent of a noisy one", async (t) => {
          await t.test("noisy child", () => { console.error("from the child"); });
          await t.test("ok: quiet child", () => { mockConsole("warn"); });
        });
        it("ok: parent with a mock", async (t) => {
          mockConsole("error", ["expected"], { verify: true });
          await t.test("ok: covered child", () => { console.error("expected"); });
        });
        it("noisy after its child", async (t) => {
          await t.test("ok: mocking child", () => { mockConsole("warn"); });
          console.warn("from the parent");
        });
        it("ok: has node's own mock", (t) => { t.mock.method(console, "error", () => {}); console.error("x"); });
        it("ok: has node's mock above ours", (t) => { mockConsole("error", ["x"]); t.mock.method(console, "error"); console.error("x"); });
        it("noisy in t.after", (t) => { t.after(() => console.error("cleanup")); });
        it("ok: takes a callback", (t, done) => { setTimeout(done, 1); });`,
      "concurrent.test.js": `${HEAD}
        suite("together", { concurrency: true }, () => {
          it("guilty", async () => { await sleep(10); console.error("concurrent"); await sleep(30); });
          it("ok: innocent", () => sleep(50));
          it("ok: mocking", async () => { const mock = mockConsole("error"); await sleep(30); expect(mock.calls).toEqual([]); });
        });`,
      "child.js": `console.error("from a child"); console.log("its own output");`,
      "fork.test.js": `${HEAD}
        it("ok: forks", async () => {
          const child = require("child_process").fork("child.js", { silent: true });
          let text = "";
          child.stdout.on("data", (more) => { text += more; });
          const [code] = await require("events").once(child, "close");
          expect([code, text]).toEqual([0, "its own output\\n"]);
        });`,
    });
  });

  test("subtests, concurrent tests and forked processes that are harmless pass", () => {
    const harmless = run.tests.filter(({ title }) => title.startsWith("ok: "));
    expect(harmless.flatMap(({ failureMessages }) => failureMessages)).toEqual([]);
    expect(harmless).toHaveLength(10);
  });

  test.each([
    ["noisy child", "error  from the child"],
    ["parent of a noisy one", "1 subtest failed"],
    ["noisy after its child", "warn  from the parent"],
    ["noisy in t.after", "error  cleanup"],
    ["guilty", "error  concurrent"],
  ])("%s fails", (title, text) => expect(run.test(title).message).toContain(text));

  test.each([`t.skip()`, `t.todo()`])(
    "noise in a test that calls %s fails the run",
    async (call) => {
      const files = {
        "a.test.js": `${HEAD} it("a", (t) => { console.error("noise"); ${call}; });`,
      };
      const { code, output } = await preloaded(files, "--test");
      expect([code, output]).toEqual([1, expect.stringContaining("error  noise")]);
    },
  );

  test("a file that is run without --test is watched too", async () => {
    const { code, output } = await preloaded(
      { "a.js": `${HEAD} it("a", () => { console.warn("x"); });` },
      "a.js",
    );
    expect([code, output]).toEqual([1, expect.stringMatching(/not ok 1 - a[^]*warn {2}x/)]);
  });

  test("the bare entry restores a mock after its test", async () => {
    const source = `${HEAD} const { log } = console;
      it("mocks", () => { mockConsole(); });
      it("is restored", () => { require("assert").strictEqual(console.log, log); console.error("unwatched"); });`;
    const { code } = await direct(
      { "a.test.js": source },
      "--import",
      "mock-console-kit/node-test",
      "--test",
    );
    expect(code).toBe(0);
  });

  test("an entry that is loaded after the first test names the right command", async () => {
    const source = `${HEAD} it("a", () => {}); require("mock-console-kit/node-test").watchConsole(); it("b", () => {}); it("c", () => {});`;
    const { code, output } = await direct({ "a.test.js": source }, "--test");
    expect([code, output]).toEqual([
      1,
      expect.stringContaining("Run node --import ./watch.mjs --test."),
    ]);
  });

  describe("a launcher that has the preload too", () => {
    const files = {
      "watch.mjs": WATCH,
      "a.js": `${HEAD} it("noisy", () => { console.log(mark("clue")); console.error("x"); });`,
      "run.mjs": `import { run } from "node:test";
        console.warn("the launcher's own");
        run({ files: ["a.js"] }).on("test:fail", ({ name, details }) => console.log("FAILED", name, details.error.message));`,
    };
    const env = { NODE_OPTIONS: "--import ./watch.mjs" };

    test.each([
      ["--import", ["--import", "./watch.mjs", "run.mjs"], {}],
      ["NODE_OPTIONS", ["run.mjs"], env],
    ])("by %s is left alone, and the files that it runs are watched", async (_, args, env) => {
      const { code, output } = await new Project(files).node(args, { env });
      expect(output).toMatch(/^the launcher's own\nFAILED noisy 1 unexpected console call/);
      expect([code, output.includes("warn  the launcher")]).toEqual([0, false]);
    });

    when(versionOf("tsx"), test)("may be tsx", async () => {
      const { code, output } = await new Project(files).node(
        [installed("tsx/dist/cli.mjs"), "a.js"],
        { env },
      );
      expect([code, output]).toEqual([1, expect.stringContaining("error  x")]);
    });
  });

  test("a program that a test starts is left alone, whatever its environment", async () => {
    const files = {
      "watch.mjs": `import { watchConsole } from "mock-console-kit/node-test"; watchConsole({ baseline: "baseline.json" });`,
      "baseline.json": `{ "version": 2, "files": {} }`,
      "elsewhere/child.js": `console.log("out"); console.error("err");`,
      "a.test.js": `${HEAD} const { spawnSync } = require("child_process");
        const args = ["--import", require("url").pathToFileURL("watch.mjs").href, "child.js"];
        const shell = ["sh", ["-c", '"$@"; exit $?', "sh", process.execPath, ...args]];
        for (const [command, options] of [[[process.execPath, args], { env: {} }], [shell, {}]])
          it("starts it", () => {
            const { status, stdout, stderr } = spawnSync(...command, { ...options, cwd: "elsewhere", encoding: "utf8" });
            require("assert").deepStrictEqual([status, stdout, stderr], [0, "out\\n", "err\\n"]);
          });`,
    };
    const { code, output } = await preloaded(files, "--test");
    expect([code, output]).toEqual([0, expect.stringContaining("# pass 2")]);
  });

  test("a script is a test file from its first test on, and answers for its imports", async () => {
    const source = `${HEAD} console.warn("early"); mockConsole("warn"); it("a", () => { console.log(mark("held")); });`;
    const { code, output } = await preloaded({ "a.js": source }, "a.js");
    expect(output).toMatch(/1 unexpected console call at import:\s+warn {2}early/);
    expect([code, output.includes("<<held>>")]).toEqual([1, false]);
  });

  test.each(["beforeEach", "before"])("an earlier preload may register a %s", async (hook) => {
    const files = {
      "hooks.mjs": `import { ${hook} } from "node:test"; ${hook}(() => {});`,
      "watch.mjs": WATCH,
      "a.test.js": `${HEAD} it("first", () => { console.error("x"); }); it("second", () => {});`,
    };
    const { output } = await direct(
      files,
      "--import",
      "./hooks.mjs",
      "--import",
      "./watch.mjs",
      "--test",
    );
    expect(output).toMatch(/not ok 1 - first[^]*error {2}x[^]*\nok 2 - second[^]*# fail 1/);
  });

  describe("reports", () => {
    const reports = {};
    beforeAll(async () => {
      const project = new Project({
        "watch.mjs": WATCH,
        "a.test.js": `${HEAD}
          it("parent", async (t) => {
            console.log(mark("one") + "\\n\\n" + mark("two"));
            await t.test("child", () => { throw new Error("own"); });
          });
          it("noisy", () => { console.error("x"); });
          it("unverified", () => { mockConsole("warn", ["never"], { verify: true }); });
          suite("hooked", () => { require("node:test").before(() => { throw new Error("hook"); }); it("t", () => {}); });
          it("reads a stream", (t) => {
            const write = t.mock.method(process.stdout, "write", () => true);
            console.log("line");
            write.mock.restore();
            require("assert").equal(write.mock.calls[0].arguments[0], "line\\n");
          });`,
      });
      const names = ["tap", "spec", "junit"];
      const flags = names.flatMap((name) => [
        `--test-reporter=${name}`,
        `--test-reporter-destination=${name}.txt`,
      ]);
      await project.node(["--import", "./watch.mjs", "--test", ...flags]);
      for (const name of names) reports[name] = project.read(`${name}.txt`);
    });

    test.each(["tap", "spec", "junit"])(
      "%s has the logs of a parent that fails through its subtest, line by line",
      (name) => {
        expect(reports[name]).toMatch(/one(>>|&gt;).*\n.*\n.*two(>>|&gt;)/);
        expect(reports[name]).not.toContain("<undefined");
      },
    );

    test.each(["tap", "spec", "junit"])("%s has no frame of ours", (name) => {
      expect(reports[name]).toMatch(/a\.test\.js:4:/);
      expect(reports[name]).not.toMatch(/mock-console-kit[\\/]dist|AsyncLocalStorage/);
    });

    test("a stub on a stream gets what the console prints", () =>
      expect(reports.tap).toContain("\nok 5 - reads a stream"));
  });

  when(onNodeTest.version >= 24, test)(
    "a prune keeps the allowances of tests that a rerun carries over",
    async () => {
      const baseline = { version: 2, files: { "a.test.js": { warn: { x: 1 } } } };
      const project = new Project({
        "baseline.json": JSON.stringify(baseline),
        "watch.js": `require("mock-console-kit/node-test").watchConsole({ baseline: "baseline.json" });`,
        "a.test.js": `${HEAD} it("passes", () => { console.warn("x"); });
        it("is mended", () => { require("assert").ok(process.env.MOCK_CONSOLE_BASELINE); });`,
      });
      const args = ["--import", "./watch.js", "--test", "--test-rerun-failures=state.json"];
      const first = await project.node(args);
      const second = await project.node(args, { env: { MOCK_CONSOLE_BASELINE: "prune" } });
      expect([first.code, second.code, JSON.parse(project.read("baseline.json"))]).toEqual([
        1,
        0,
        baseline,
      ]);
    },
  );

  when(onNodeTest.version >= 22)("without isolation", () => {
    const flag = onNodeTest.version >= 24 ? "test-isolation" : "experimental-test-isolation";
    const files = {
      "watch.js": `${MARK} require("mock-console-kit/node-test").watchConsole({ baseline: "baseline.json" });`,
      "shared.js": `module.exports = (text) => require("node:test").it(text, () => { console.error(text); });`,
      "a.test.js": `${HEAD} console.error = () => {}; mockConsole("warn"); require("./shared")("muted");
        it("mocked", () => { console.warn("mocked"); console.log(mark("held")); });`,
      "b.test.js": `${HEAD} console.warn("at import"); require("./shared")("in a shared test");
        it("noisy", () => { console.warn("noise"); });`,
      "run.mjs": `import { run } from "node:test"; import { tap } from "node:test/reporters";
        run({ files: ["a.test.js", "b.test.js"], isolation: "none" }).on("test:fail", () => { process.exitCode = 1; }).compose(tap).pipe(process.stdout);`,
      "node.config.json": JSON.stringify({
        [onNodeTest.version >= 26 ? "test" : "testRunner"]: { [flag]: "none" },
      }),
    };
    const config = "--experimental-default-config-file";
    const ways = [
      ["a flag", ["--import=./watch.js", `--${flag}=none`, "--test"]],
      ["a flag, with --require", ["--require=./watch.js", `--${flag}`, "none", "--test"]],
      ["run()", ["--import=./watch.js", "run.mjs"]],
      ...(onNodeTest.version >= 24
        ? [
            ["NODE_OPTIONS", ["--import=./watch.js", "--test"], { NODE_OPTIONS: `--${flag}=none` }],
            ["a config file", ["--import=./watch.js", config, "--test"]],
          ]
        : []),
      ...(onNodeTest.version >= 26
        ? [["a config file alone", ["--import=./watch.js", config]]]
        : []),
    ].map(([by, args, env]) => ({ by, args, env }));

    test.each(ways)(
      "by $by, each file has its own entry, mocks and mutes",
      async ({ args, env }) => {
        const project = new Project(files);
        const update = await project.node(args, {
          env: { ...env, MOCK_CONSOLE_BASELINE: "update" },
        });
        expect(update).toEqual({ code: 0, output: expect.not.stringContaining("<<held>>") });
        expect(JSON.parse(project.read("baseline.json")).files).toEqual({
          "b.test.js": { error: { "in a shared test": 1 }, warn: { "at import": 1, noise: 1 } },
        });
        project.write({
          "b.test.js": `${files["b.test.js"]} it("new", () => { console.error("new"); });`,
        });
        expect(await project.node(args, { env })).toEqual({
          code: 1,
          output: expect.stringMatching(/pass 4\n. fail 1/),
        });
      },
    );
  });
});

when(onNodeTest.version, test)("node's own mock on a captured stream loses no result", async () => {
  const { code, output } = await preloaded(
    {
      "watch.mjs": WATCH.replace("watchConsole();", `watchConsole({ capture: ["stdout"] });`),
      "a.test.js": `${HEAD} const assert = require("node:assert");
        for (const name of ["one", "two"]) it(name, (t) => {
          const write = t.mock.method(process.stdout, "write", () => true);
          process.stdout.write("text");
          assert.equal(write.mock.callCount(), 1);
        });
        it("noisy", () => { console.error("surprise"); });`,
    },
    "--test",
    "a.test.js",
  );
  expect(output).toMatch(/^ok 1 - one[^]*^ok 2 - two[^]*^not ok 3 - noisy[^]*error {2}surprise/m);
  expect(code).toBe(1);
});

when(onNodeTest.version)("where a test removes all of the process's listeners", () => {
  test("a call at import still fails the file", async () => {
    const source = `${HEAD} console.error("at import"); it("cleans up", () => { process.removeAllListeners(); });`;
    const { code, output } = await preloaded({ "a.test.js": source }, "--test");
    expect(output).toMatch(/1 unexpected console call[^]*error {2}at import/);
    expect([code, output.includes("The process is exiting")]).toEqual([1, false]);
  });
});
