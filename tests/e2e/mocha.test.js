// What only Mocha can show. The rest is in tests/conformance.
const { MARK, Project, versionOf, when } = require("../support/project");
const { MOCHA, onMocha, watched } = require("../support/runners");

const FILES = {
  "a.test.js": `const mockConsole = require("mock-console-kit");
    mockConsole("warn");
    describe("a", () => {
      it("noisy", () => { console.error("x"); });
      it("ok: has its file's mock", () => { console.warn("x"); });
      it("ok: takes a callback", (done) => { setTimeout(done, 1); });
      it("noisy, with a callback", (done) => { setTimeout(() => { console.error("x"); done(); }, 1); });
    });`,
  "b.test.js": `describe("b", () => {
      it("has no mock from another file", () => { console.log(mark("clue")); console.warn("x"); });
      it("ok: is retried", function () { this.retries(1); if (!this.test.currentRetry()) { console.error("x"); throw new Error("flaky"); } });
    });`,
  "c.test.js": `require("mock-console-kit/mocha").watchConsole({ failOn: [] });
    describe("c", () => { it("ok: has its own options", () => { console.error("x"); }); });`,
  "d.test.js": `describe("d", () => { it("has the usual options", () => { console.error("x"); }); });`,
};

const WATCH = `${MARK} require("mock-console-kit/mocha").watchConsole();`;
const BARE = `require("mock-console-kit/mocha");`;
const PARALLEL = ["--parallel", "--jobs=2"];

const mocha = (files, ...args) => new Project(files).node([MOCHA, ...args]);
/** Several files share a worker, whichever is faster. */
const threeOf = (source) =>
  Object.fromEntries(["a", "b", "c"].map((name) => [`test/${name}.js`, source]));

/** Updates a baseline, and returns it with what a prune with these arguments leaves of it. */
async function pruned(files, common, ...args) {
  const setup = `require("mock-console-kit/mocha").watchConsole({ baseline: "baseline.json" });`;
  const project = new Project({ "watch.js": setup, "more.js": "", ...files });
  const run = async (mode, more) => {
    const command = [MOCHA, "-r", "./watch.js", "-r", "./more.js", ...common, ...more];
    const { code, output } = await project.node(command, { env: { MOCK_CONSOLE_BASELINE: mode } });
    expect(code && output).toBe(0);
    return JSON.parse(project.read("baseline.json")).files;
  };
  const before = await run("update", []);
  const after = [];
  for (const more of args) after.push(await run("prune", more));
  return { before, after };
}

when(onMocha.version)("on Mocha", () => {
  describe.each([[[]], [["--parallel", "--jobs=2"]]])("with %j", (args) => {
    test("each test has one result, and no file reaches into another", async () => {
      const run = await watched(onMocha, FILES, { args });
      expect(run.tests).toHaveLength(8);
      for (const { title, status } of run.tests) {
        expect([title, status]).toEqual([title, title.startsWith("ok: ") ? "passed" : "failed"]);
      }
      expect(run.test("has no mock from another file").message).toMatch(/warn {2}x[^]*<<clue>>/);
    });

    test("a baseline has each file's calls, those of its root hooks too", async () => {
      const source = (
        name,
      ) => `console.warn("${name} loads"); before(() => { console.warn("${name} starts"); });
        it("${name}", () => { console.warn("${name} runs"); });`;
      const files = { "a.test.js": source("a"), "b.test.js": source("b") };
      const options = `{ baseline: "baseline.json" }`;
      const { project } = await watched(onMocha, files, {
        args,
        options,
        env: { MOCK_CONSOLE_BASELINE: "update" },
      });
      const entry = (name) => ({
        warn: { [`${name} loads`]: 1, [`${name} runs`]: 1, [`${name} starts`]: 1 },
      });
      expect(JSON.parse(project.read("baseline.json")).files).toEqual({
        "a.test.js": entry("a"),
        "b.test.js": entry("b"),
      });
      const again = await onMocha.run(project, { setup: ["./globals.js", "./setup.js"], args });
      expect([again.code, again.passed]).toEqual([0, 2]);
    });
  });

  describe.each([[[]], [PARALLEL]])("with %j", (args) => {
    test("a later setup file stacks above the watch, for every test file", async () => {
      const files = {
        "watch.js": WATCH,
        "setup.js": `globalThis.saved = console.error;
          globalThis.mock = require("mock-console-kit")("info");
          console.warn = (text) => { throw new Error(text); };`,
        ...threeOf(`const assert = require("assert");
          it("has the throw", () => { assert.throws(() => console.warn("thrown"), /thrown/); });
          it("has the mock", () => { console.info(__filename); assert.equal(mock.calls.at(-1).message, __filename); });
          it("calls the saved method", () => { saved("saved"); });`),
      };
      const { output } = await mocha(files, "-r", "./watch.js", "-r", "./setup.js", ...args);
      expect(output).toMatch(/6 passing[^]*3 failing/);
      expect(output.match(/error {2}saved/g)).toHaveLength(3);
    });

    test("a warning in mochaGlobalSetup fails the run, and one of Mocha's own does not", async () => {
      const files = {
        "watch.js": `${WATCH} exports.mochaGlobalSetup = async () => { await sleep(1); console.warn("global"); };`,
        ...threeOf(`it("quiet", () => {});`),
      };
      const { code, output } = await mocha(files, "-r", "./watch.js", ...args, "test", "nowhere");
      expect(output).toMatch(
        /3 passing[^]*1 failing[^]*1 unexpected console call.*\s+warn {2}global/,
      );
      expect(output).toMatch(/^\S*Warning: Cannot find any files/m);
      expect(code).toBe(1);
    });

    test("an error keeps its class, stack and diff, and has only its own test's logs", async () => {
      const files = {
        "watch.js": WATCH,
        "test/a.js": `const shared = new RangeError("shared");
          it("realm", () => { console.log(mark("realm")); require("vm").runInNewContext("null.x", {}, "other.js"); });
          it("first", () => { console.log(mark("first")); throw shared; });
          it("second", () => { console.log(mark("second")); throw shared; });
          it("third", () => { throw shared; });
          it("frozen", () => { console.log(mark("frozen")); throw Object.freeze(new SyntaxError("frozen")); });
          it("string", () => { console.log(mark("string")); throw "text"; });
          it("diff", () => {
            console.log(mark("diff"));
            throw Object.assign(new Error("label: expected 1 to be 2"), { actual: 1, expected: 2 });
          });`,
        "test/b.js": "",
      };
      const { output } = await mocha(files, "-r", "./watch.js", ...args);
      const failures = output
        .split("7 failing")[1]
        .split(/^ {2}\d\) /m)
        .slice(1);
      const own = ["realm", "first", "second", undefined, "frozen", "string", "diff"];
      expect(failures.map((text) => text.match(/(?<=<<)\w+/g)?.join())).toEqual(own);
      expect(failures).toEqual(
        [
          /TypeError: Cannot read[^]*at other\.js:1/,
          ...Array(3).fill(/RangeError: shared\s+at .*a\.js:1/),
          /SyntaxError: frozen\s+at .*a\.js:6/,
          /the string "text" was thrown/,
          /-1\s+\+2/,
        ].map((pattern) => expect.stringMatching(pattern)),
      );
      expect(output).not.toContain("mock-console-kit");
    });
  });

  test("a root hook's blanket mute covers the tests of its own file alone", async () => {
    const files = {
      "watch.js": WATCH,
      "test/a.js": `before(() => { console.error = () => {}; }); beforeEach(() => { console.warn = () => {}; });
        it("is muted", () => { console.error("x"); console.warn("x"); });`,
      "test/b.js": `it("is in another file", () => { console.error("x"); console.warn("x"); });`,
    };
    const { output } = await mocha(files, "-r", "./watch.js");
    expect(output).toMatch(/1 passing[^]*another file:\s+Error: 2 unexpected console calls/);
  });

  test("a stub on a stream gets what the console prints, and the call is still judged", async () => {
    const files = {
      "watch.js": WATCH,
      "test/a.js": `const assert = require("assert");
        function read(stream, action, passOn) {
          const { write } = stream;
          let text = "";
          stream.write = function (more) { text += more; return passOn && write.apply(this, arguments); };
          try { action(); } finally { stream.write = write.bind(stream); }
          return text;
        }
        it("stub", () => { assert.equal(read(process.stdout, () => console.log("a %d", 1)), "a 1\\n"); });
        it("spy", () => { assert.ok(read(process.stdout, () => console.info(mark("spied")), true)); });
        it("afterwards", () => { console.log(mark("held")); });
        it("noisy", () => { assert.equal(read(process.stderr, () => console.error("x")), "x\\n"); });`,
    };
    const { output } = await mocha(files, "-r", "./watch.js");
    expect(output).toMatch(
      /3 passing[^]*1 failing\s+1\) noisy:\s+Error: 1 unexpected console call/,
    );
    expect(output).not.toContain("<<");
  });

  test("the bare entry changes no result, whatever a test stubs or throws late", async () => {
    const files = {
      "bare.js": BARE,
      "test/a.js": `const { resolve } = Promise, { nextTick } = process;
        it("stubs", () => { Promise.resolve = process.nextTick = () => {}; });
        it("restores", () => { Promise.resolve = resolve; process.nextTick = nextTick; });
        it("throws after done", (done) => { done(); throw new Error("late"); });
        it("is done twice", (done) => { done(); done(); });
        it("fails", () => { throw new TypeError("own"); });`,
    };
    const results = async (...args) => {
      const { code, output } = await mocha(files, "--reporter=tap", ...args);
      return {
        code,
        lines: output
          .match(/^(ok|not ok|#| +\w*Error).*/gm)
          .join("\n")
          .replace(/project-\w+/g, ""),
      };
    };
    const without = await results();
    expect(without.lines).toMatch(/^not ok \d fails/m);
    expect(await results("-r", "./bare.js")).toEqual(without);
  });

  test("noise fails the run where its test skips itself, or leaves it to a promise", async () => {
    const files = {
      "watch.js": WATCH,
      "test/a.js": `it("skips", function () { console.error("one"); this.skip(); });
        it("skips later", async function () { console.error("two"); await sleep(1); this.skip(); });
        it("skips quietly", async function () { console.log(mark("held")); this.skip(); });
        it("leaves", () => { Promise.resolve().then(() => console.error("three")); });`,
    };
    const { code, output } = await mocha(files, "-r", "./watch.js");
    expect(output).toMatch(
      /after "skips"[^]*one[^]*after "skips later"[^]*two[^]*after "leaves"[^]*three/,
    );
    expect([code, output.includes("<<held>>")]).toEqual([3, false]);
  });

  when(versionOf("mochawesome"), test)("mochawesome shows a failure outside a test", async () => {
    const project = new Project({
      "watch.js": WATCH,
      "test/a.js": `describe("d", () => {
        before(() => { console.warn("in before"); });
        afterEach(() => { console.warn("in afterEach"); });
        it("quiet", () => {});
      });`,
    });
    const reporter = ["-R", "mochawesome", "-O", "html=false,quiet=true"];
    const { code } = await project.node([MOCHA, "-r", "./watch.js", ...reporter]);
    const [root] = JSON.parse(project.read("mochawesome-report/mochawesome.json")).results;
    const failed = (text) => [{ fail: true, err: { message: expect.stringContaining(text) } }];
    expect([code, root.afterHooks, root.suites[0].afterHooks.slice(0, 1)]).toMatchObject([
      1,
      failed("warn  in before"),
      failed("warn  in afterEach"),
    ]);
  });

  describe("a prune keeps the allowances of what did not run", () => {
    when(onMocha.version >= 9, test)(
      "with --dry-run, or a --grep that matches nothing",
      async () => {
        const files = {
          "more.js": `exports.mochaHooks = { beforeAll() { console.warn("root"); } };`,
          "test/a.js": `it("one", () => { console.warn("one"); });`,
        };
        const { before, after } = await pruned(files, [], ["--dry-run"], ["--grep=nothing"]);
        expect(Object.keys(before)).toHaveLength(2);
        expect(after).toEqual([before, before]);
      },
    );

    test("with --delay, and drops what a whole run no longer logs", async () => {
      const source = (name, more) => `setTimeout(() => {
        it("${name}", () => { if (!process.argv.includes("--exit")) console.warn("${name}"); }); it("other", () => {}); ${more}
      }, 50);`;
      const files = { "test/a.js": source("one", ""), "test/b.js": source("two", "run();") };
      const { before, after } = await pruned(files, ["--delay"], ["--grep=other"], ["--exit"]);
      expect(before).toEqual({
        "test/a.js": { warn: { one: 1 } },
        "test/b.js": { warn: { two: 1 } },
      });
      expect(after).toEqual([before, {}]);
    });

    test("with --parallel, where a worker's later files load no setup file", async () => {
      const files = { "more.js": `console.warn("setup");`, ...threeOf(`it("t", () => {});`) };
      const { before, after } = await pruned(files, [], PARALLEL);
      expect(Object.values(before)).toEqual([{ warn: { setup: 1 } }]);
      expect(after).toEqual([before]);
    });
  });

  when(versionOf("ts-node"), test)(
    "under ts-node, a failure names the line in TypeScript",
    async () => {
      const files = {
        "tsconfig.json": `{ "compilerOptions": { "module": "commonjs", "target": "es2022" } }`,
        "watch.ts": `import { watchConsole } from "mock-console-kit/mocha"; watchConsole();`,
        "a.ts": `interface Unused {\n  field: string;\n}\nit("noisy", (): void => { console.error("x"); });`,
      };
      const { code, output } = await mocha(
        files,
        "-r",
        "ts-node/register/transpile-only",
        "-r",
        "./watch.ts",
        "a.ts",
      );
      expect([code, output]).toEqual([1, expect.stringContaining("logged at a.ts:4:")]);
    },
  );

  test("a Mocha that lacks what we need is refused, with what cannot be done", async () => {
    const files = {
      "watch.js": `delete require("mocha").Suite.prototype.getHooks; ${WATCH}`,
      "test/a.js": `it("a", () => {});`,
    };
    const { code, output } = await mocha(files, "-r", "./watch.js");
    expect([code, output]).toEqual([
      1,
      expect.stringContaining("this Mocha has no getHooks, so no test can be watched"),
    ]);
  });

  test("an update under --grep keeps what it did not run", async () => {
    const baseline = { version: 2, files: { "a.test.js": { warn: { x: 1 } } } };
    const { project, code } = await watched(
      onMocha,
      {
        "baseline.json": JSON.stringify(baseline),
        "a.test.js": `it("one", () => { console.warn("x"); }); it("two", () => {});`,
      },
      {
        args: ["--grep=two"],
        options: `{ baseline: "baseline.json" }`,
        env: { MOCK_CONSOLE_BASELINE: "update" },
      },
    );
    expect([code, JSON.parse(project.read("baseline.json"))]).toEqual([0, baseline]);
  });

  test.each([
    ["a module that each test file loads watches all of them", `require("../watch.js");`, 3],
    ["a test file that starts the watch watches itself alone", WATCH, 1],
  ])("beside the bare entry, %s", async (_, start, failures) => {
    const source = `it("logs", () => { console.error("x"); });`;
    const files = { ...threeOf(source), "test/a.js": start + source };
    const run = await mocha({ ...files, "bare.js": BARE, "watch.js": WATCH }, "-r", "./bare.js");
    expect(run.code).toBe(failures);
    expect(run.output.match(/1 unexpected console call/g)).toHaveLength(failures);
  });

  test("an ES module may start the watch", async () => {
    const files = {
      "watch.mjs": `import { watchConsole } from "mock-console-kit/mocha"; watchConsole();`,
      "test/a.mjs": `it("noisy", () => { console.error("x"); }); it("quiet", () => {});`,
    };
    const { code, output } = await mocha(files, "--require", "./watch.mjs");
    expect([code, output]).toEqual([
      1,
      expect.stringMatching(/1 passing[^]*1 failing[^]*error {2}x/),
    ]);
  });

  test("node:test's entry is refused in a preload, with the right line", async () => {
    const files = {
      "watch.js": `require("mock-console-kit/node-test").watchConsole();`,
      "test/a.js": `it("a", () => {});`,
    };
    const { code, output } = await mocha(files, "--require", "./watch.js");
    expect([code, output]).toEqual([
      1,
      expect.stringContaining(
        'Import it from "mock-console-kit/mocha", and run mocha --require ./watch.js.',
      ),
    ]);
  });
});

when(onMocha.version)("a logged Error", () => {
  test("is shown once, without this package's frames", async () => {
    const files = {
      "w.js": WATCH,
      "a.js": `it("a", () => { console.error(new Error("boom")); });`,
    };
    const { output } = await mocha(files, "-r", "./w.js", "a.js");
    expect(output.match(/1 unexpected console call/g)).toHaveLength(1);
    expect(output).toMatch(/error {2}Error: boom\n +│ +at .*\(a\.js:1:\d+\)\n/);
    expect(output).not.toContain("mock-console-kit/dist");
  });

  test("is shown once by a mock's failure too", async () => {
    const source = `it("a", () => { const mock = require("mock-console-kit")("error", ["no cart"]);
      console.error(new Error("boom")); mock.assertExpected(); });`;
    const { output } = await mocha({ "w.js": BARE, "a.js": source }, "-r", "./w.js", "a.js");
    expect(output.match(/not used as expected/g)).toHaveLength(1);
    expect(output).toMatch(/│ +at .*\(a\.js:/);
  });
});
