// What only Mocha can show. The rest is in tests/conformance.
const { installed, Project, when } = require("../support/project");
const { onMocha, watched } = require("../support/runners");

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
      it("ok: is retried", function () { this.retries(1); if (!this.test.currentRetry()) console.error("x"); });
    });`,
  "c.test.js": `require("mock-console-kit/mocha").watchConsole({ failOn: [] });
    describe("c", () => { it("ok: has its own options", () => { console.error("x"); }); });`,
  "d.test.js": `describe("d", () => { it("has the usual options", () => { console.error("x"); }); });`,
};

const mocha = (files, ...args) =>
  new Project(files).node([installed("mocha/bin/mocha.js"), ...args]);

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
