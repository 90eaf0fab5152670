// What only Vitest's browser mode can show. The rest is in tests/conformance.
const { Project, when } = require("../support/project");
const { inChromium, watched } = require("../support/runners");
const { reporters } = require("../support/summaries");

const CHART = {
  "node_modules/chart/package.json": `{ "name": "chart", "version": "1.0.0", "main": "index.js" }`,
  "node_modules/chart/index.js": `exports.draw = (text) => console.warn(text);`,
};

when(inChromium.version)("in Vitest's browser mode", () => {
  test("with nothing else set up, the mock and the matchers work, at the source's lines", async () => {
    const project = new Project({
      "a.test.ts": `import mockConsole from "mock-console-kit";
        interface Unused {
          field: string;
        }
        test("mocks", () => {
          const mock = mockConsole("error", [{ args: ["cart", expect.any(Object)] }]);
          console.error("cart", { items: 1 });
          expect(mock).toHaveLoggedAsExpected();
          expect(console.error).toHaveBeenCalledTimes(1);
        });
        test("misses", () => {
          expect(vi.isMockFunction(console.error)).toBe(false);
          mockConsole("warn");
          console.warn("stale");
          expect(console).toHaveWarnedMatching("empty");
        });
        test("wants a stream", () => { mockConsole("stdout"); });`,
    });
    const run = await inChromium.run(project, { setup: ["mock-console-kit/vitest"] });
    expect(run.test("mocks").errors).toEqual([]);
    expect(run.test("misses").message).toContain("logged at a.test.ts:14:19\n");
    expect(run.test("wants a stream").message).toContain('a browser has no "stdout"');
    expect(run.output).not.toMatch(/reloading/);
  });

  test("an Error has its stack and an element its tag, and an old baseline's line still matches", async () => {
    const files = {
      "a.test.js": `const input = Object.assign(document.createElement("input"), { id: "name" });
        const save = (text) => console.error(new Error(text, { cause: { code: 5 } }), input);
        test("new", () => save("save failed"));
        test("in a rule", () => save("excused"));
        test("in the baseline", () => save("known"));
        test("in a frame", () => {
          const { contentWindow } = document.body.appendChild(document.createElement("iframe"));
          contentWindow.console.error("unheard");
          contentWindow.console = console;
          contentWindow.eval('console.error("heard")');
        });`,
      "baseline.json": JSON.stringify({
        version: 2,
        files: { "a.test.js [chromium]": { error: { "Error: known": 1 } } },
      }),
    };
    const options = `{ baseline: "baseline.json", rules: [{ match: /^Error: excused\\b/ }] }`;
    const run = await watched(inChromium, files, { options });
    expect(run.tests.map(({ status }) => status)).toEqual(["failed", "passed", "passed", "failed"]);
    expect(run.test("new").message).toMatch(
      /Error: save failed\n +│ +at save \(\S*a\.test\.js:2:46\)[^]*\[cause\]: \{ code: 5 \}\n.*<input id="name">/,
    );
    expect(run.test("in a frame").message).toMatch(/1 unexpected console call.*\n +error +heard/);
  });

  test("from names a dependency that Vite has prebundled", async () => {
    const files = {
      ...CHART,
      "a.test.js": `import { draw } from "chart";
        test("draws", () => { draw("old"); });
        test("warns", () => { console.warn("old"); });`,
    };
    const run = await watched(inChromium, files, {
      options: `{ rules: [{ match: { from: "node_modules/chart" } }] }`,
    });
    expect(run.tests.map(({ status }) => status)).toEqual(["passed", "failed"]);
  });

  test("the reporter records a baseline, which the watch then holds tests to", async () => {
    const config = reporters(`{ groupRepeats: true }`, `"default", "json"`);
    const source = (more) => `test("known", () => { console.warn("slow:", Date.now()); }); ${more}`;
    const options = `{ baseline: "baseline.json" }`;
    const env = { MOCK_CONSOLE_BASELINE: "update" };

    const alone = await watched(inChromium, { "a.test.js": source("") }, { options, env });
    expect([alone.code, alone.output]).toEqual([
      1,
      expect.stringContaining("mock-console-kit/reporter"),
    ]);

    const { project, code, output } = await watched(
      inChromium,
      { "a.test.js": source("") },
      { options, config, env },
    );
    expect([code, JSON.parse(project.read("baseline.json")).files]).toEqual([
      0,
      { "a.test.js [chromium]": { warn: { "slow: #": 1 } } },
    ]);
    expect(output).toContain("from a.test.js:1:31 (1)");

    project.write({ "a.test.js": source(`test("new", () => { console.warn("fresh"); });`) });
    const next = await inChromium.run(project, { setup: ["./globals.js", "./setup.js"], config });
    expect(next.tests.map(({ status }) => status)).toEqual(["passed", "failed"]);
    expect(next.test("new").message).toContain("This is new since the baseline.");
  });
});
