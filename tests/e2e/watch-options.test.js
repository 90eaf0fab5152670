const {
  JEST,
  MARK,
  Project,
  RUNNERS,
  versionOf,
  VITEST,
  watched,
  when,
} = require("../support/project");

const NOISY = {
  "a.test.js": `test("passes", () => { console.log(mark("passing")); });
    test("fails", () => { console.log(mark("failing")); console.error("surprise"); });`,
};
const counts = (run) => ["<<passing>>", "<<failing>>"].map(run.count);

describe.each(RUNNERS)("the watch on $name", (runner) => {
  test("follows its rules, skip and ignoreFrames", async () => {
    const library = "module.exports = (text) => console.warn(text);";
    const run = await watched(
      runner,
      {
        "node_modules/chart/index.js": library,
        "logger.cjs": library,
        "legacy.test.js": `test("ok: in its file", () => { console.error("legacy only"); });`,
        "rules.test.js": `const chart = require("chart"), log = require("./logger.cjs");
          test("ok: from a dependency", () => { chart("deprecated"); });
          test("from the app", () => { log("deprecated"); });
          test("ok: kept", () => { console.error(mark("kept")); });
          test("hidden", () => { console.error(mark("hidden 7")); throw new Error("x"); });
          test("ok: in a group", () => { console.group("third party"); console.error("x"); });
          test("after that group", () => { console.error("x"); });
          test("forbidden", () => { console.info("password"); });
          test("in another file", () => { console.error("legacy only"); });
          test("ok: skip me", () => { console.error(mark("skipped")); });
          test("a rule throws", () => { console.debug("x"); });`,
      },
      {
        options: `{
          skip: ({ testName, testPath }) => testName.endsWith("skip me") && testPath.endsWith("rules.test.js"),
          ignoreFrames: [/logger\\.cjs/],
          rules: [
            { match: { from: "node_modules/chart" } },
            { match: "kept", keep: true },
            { match: "hidden \\\\d" },
            { match: { group: "third party" } },
            { match: "password", fail: true },
            { match: "legacy only", files: /legacy/ },
            { match: (message, level) => { if (level === "debug") throw new Error("bad rule"); } },
          ],
        }`,
      },
    );
    expect(run.passed).toBe(5);
    expect(run.test("from the app").message).toContain("logged at rules.test.js:3:");
    expect(run.test("after that group").message).toContain("error  x");
    expect(run.test("forbidden").message).toContain(
      'toHaveLoggedMatching({ level: "info", message: "password" });',
    );
    expect(run.test("in another file").message).toContain("legacy only");
    expect(run.test("a rule throws").message).toContain("bad rule");
    expect(["<<kept>>", "<<hidden 7>>", "<<skipped>>"].map(run.count)).toEqual([1, 0, 1]);
  });

  test("offers lines that, pasted in, make the test pass", async () => {
    const body = String.raw`
      console.error('a "quoted" \\ text\nsecond line');
      console.warn("\u001b[31m  padded\u0007\u009b");
      console.error();
      console.assert(false, "x".repeat(59) + "😀".repeat(50));`;
    const first = await watched(runner, { "a.test.js": `test("t", () => { ${body} });` });
    const pasted = first.test("t").message.match(/^ {2}expect\(console\).*/gm);
    expect(pasted).toHaveLength(4);
    const second = await watched(runner, {
      "a.test.js": `test("t", () => { ${body}\n${pasted.join("\n")} });`,
    });
    expect([second.failures, second.passed]).toEqual([[], 1]);
  });

  test("takes the print mode and levels of its latest call", async () => {
    const again = (options) => `${runner.watchSetup(options)}
      test("passes", () => { console.log(mark("passing ${options.length}")); });
      test("noisy ${options.length}", () => { console.log(mark("failing ${options.length}")); console.error("x"); });`;
    const [always, never] = [`{ print: "always", failOn: [] }`, `{ print: "never" }`];
    const run = await watched(runner, { "a.test.js": again(always), "b.test.js": again(never) });
    const seen = ({ length }) => [
      run.test(`noisy ${length}`).status,
      run.count(`<<passing ${length}>>`),
      run.count(`<<failing ${length}>>`),
    ];
    expect([seen(always), seen(never)]).toEqual([
      ["passed", 1, 1],
      ["failed", 0, 0],
    ]);
  });

  test("prints nothing under --silent, with the same verdict", async () => {
    const run = await watched(runner, NOISY, { args: ["--silent=true"] });
    expect([counts(run), run.test("fails").status, run.passed]).toEqual([[0, 0], "failed", 1]);
  });

  test("prints everything once under MOCK_CONSOLE=live, with the same verdict", async () => {
    const run = await watched(runner, NOISY, { env: { MOCK_CONSOLE: "live" } });
    expect([counts(run), run.test("fails").status, run.passed]).toEqual([[1, 1], "failed", 1]);
  });

  test("prints before a hang under MOCK_CONSOLE=live", async () => {
    const hang = `test("hangs", () => {
      console.log(mark("last words"));
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20000);
      require("node:fs").writeSync(2, mark("woke"));
    });`;
    const args = runner.name === "Jest" ? ["-i"] : ["--pool=threads"];
    const run = await watched(
      runner,
      { "a.test.js": hang },
      { args, env: { MOCK_CONSOLE: "live" }, until: "<<last words>>" },
    );
    expect(["<<last words>>", "<<woke>>"].map(run.count)).toEqual([1, 0]);
  });

  test("stays on over a wrapper and a spy that came before it", async () => {
    const project = new Project({
      "before.js": `const inner = console.warn;
        console.warn = (...args) => inner(...args);
        ${runner.name === "Jest" ? "jest" : "vi"}.spyOn(console, "error");`,
      "setup.js": runner.watchSetup(`{ print: "always" }`),
      "a.test.js": `test("wrapped", () => { console.warn(mark("w")); expect(console).toHaveLoggedExactly(["w"]); });
        test("restores the spy", () => { mocker.restoreAllMocks(); console.error("still watched"); });`,
    });
    const run = await runner.run(project, {
      setup: ["./before.js", "./setup.js"],
      config: runner.name === "Jest" ? "" : `sequence: { setupFiles: "list" }`,
    });
    expect([run.test("wrapped").status, run.count("<<w>>")]).toEqual(["passed", 1]);
    expect(run.test("restores the spy").message).toContain("error  still watched");
  });

  when(versionOf("jsdom") || versionOf("jest-environment-jsdom"), test)(
    "records window.alert() once under jsdom",
    async () => {
      const run = await watched(
        runner,
        {
          "a.test.js": `test("alert", () => { window.alert("x"); });
          test("ok: confirm", () => { window.confirm("x"); expect(console).toHaveLoggedExactly([/confirm/]); });
          test("ok: prompt", () => { window.prompt("x"); });`,
        },
        {
          options: `{ rules: [{ match: /Not implemented.*prompt/ }] }`,
          config: `${runner.name === "Jest" ? "testEnvironment" : "environment"}: "jsdom"`,
        },
      );
      expect(run.test("alert").message).toMatch(
        /1 unexpected console call:\n.*Not implemented.*alert[^]*logged at a\.test\.js:1:/,
      );
      expect(run.passed).toBe(2);
    },
  );

  when(versionOf("@testing-library/react"), test)(
    "blames the test for real React's warnings and unmounts",
    async () => {
      const source = `import { createElement, useEffect } from "react";
      import { render } from "@testing-library/react";
      const Leaky = () => (useEffect(() => () => console.error("unmounted"), []), "leaky");
      const List = () => [createElement("i"), createElement("b")];
      test("unmounts", () => { render(createElement(Leaky)); });
      test("ok: is clean", () => { expect(document.body.textContent).toBe(""); });
      test("lacks keys", () => { render(createElement(List)); });`;
      const jest = runner.name === "Jest";
      const run = await watched(
        runner,
        {
          "a.test.js": jest
            ? source.replace(/import (.*) from (".*");/g, "const $1 = require($2);")
            : source,
        },
        { config: `${jest ? "testEnvironment" : "environment"}: "jsdom"` },
      );
      expect(run.test("unmounts").message).toContain("in afterEach:\n  error  unmounted");
      expect(run.test("lacks keys").message).toMatch(
        /unique "key" prop[^]*logged at a\.test\.js:7:/,
      );
      expect(run.passed).toBe(1);
    },
  );

  test("refuses a wrong rule at setup, by its index", async () => {
    const run = await watched(runner, NOISY, {
      options: `{ rules: [{ match: "a" }, { match: "b", kep: true }] }`,
    });
    expect(run.output).toContain(
      'watchConsole: rules[1]: "kep" is not a rule key. Did you mean "keep"?',
    );
    expect([run.code, run.passed]).toEqual([1, 0]);
  });
});

when(JEST)("the watch on Jest", () => {
  const [jest] = RUNNERS;
  const QUIET = { "b.test.js": `test("quiet", () => {});` };

  test.each([
    ["one file", NOISY, []],
    ["one file, not verbose", NOISY, ["--verbose=false"]],
    ["many files, verbose", { ...NOISY, ...QUIET }, ["-i", "--verbose"]],
    ["workers", { ...NOISY, ...QUIET }, ["-w2", "--no-cache"]],
    ["workers, verbose", { ...NOISY, ...QUIET }, ["-w2", "--no-cache", "--verbose"]],
  ])("prints the same for %s", async (_, files, args) => {
    const run = await watched(jest, files, { args });
    expect(counts(run)).toEqual([0, 1]);
    expect(run.output).toMatch(
      /Console output of "fails"\s+console\.log\s+<<failing>>\s+at .*a\.test\.js:2:/,
    );
  });

  test("adds no hook to a test", async () => {
    const run = await watched(jest, {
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
    const run = await watched(jest, files, { args: ["--verbose=false"] });
    expect(run.output).toMatch(/Cannot log after tests are done[^]*too late/);
  });

  test("does not let a retry pass a concurrent test that is still noisy", async () => {
    const run = await watched(jest, {
      "a.test.js": `jest.retryTimes(1); test.concurrent("noisy", async () => { console.error("x"); });`,
    });
    expect(run.test("noisy").message).toContain("error  x");
  });

  when(versionOf("jest-junit"), test)(
    "fails the guilty test in JUnit, as well-formed text",
    async () => {
      const project = new Project({
        "setup.js": jest.watchSetup(),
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
    expect(run.output).toContain("1 unexpected console call at import:");
  };

  when(versionOf("jest-jasmine2"), test)(
    "falls back to public hooks on jest-jasmine2",
    async () => {
      expectFallback(await watched(jest, FALLBACK, { config: `testRunner: "jest-jasmine2"` }));
    },
  );

  when(JEST >= 30, test)("falls back to public hooks where circus hides its handlers", async () => {
    const setup = `Object.defineProperty(globalThis, Symbol.for("EVENT_HANDLERS"), { value: undefined });
      ${jest.watchSetup()}`;
    expectFallback(await watched(jest, { ...FALLBACK, "setup.js": setup }));
  });
});

when(VITEST)("the watch on Vitest", () => {
  const vitest = RUNNERS.at(-1);

  test("watches every file with isolate: false", async () => {
    const source = (name) =>
      `test("${name}", () => { console.error("x"); }); test("quiet", () => {});`;
    const files = { "a.test.js": source("a"), "b.test.js": source("b") };
    const run = await watched(vitest, files, { config: "isolate: false, maxWorkers: 1" });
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
      const run = await project.vitest({ setup: [vitest.entry], config });
      expect([run.failures, run.passed]).toEqual([[], 4]);
    },
  );

  test("fails the file for a test that logs and then skips itself", async () => {
    const run = await watched(vitest, {
      "a.test.js": `test("a", ({ skip }) => { console.error("x"); skip(); });`,
    });
    expect([run.code, run.file("a").message]).toEqual([1, expect.stringContaining("error  x")]);
  });

  test("falls back to public hooks where Vitest's runner is out of reach", async () => {
    const project = new Project({
      "before.js": `import { TestRunner } from "vitest"; TestRunner.getCurrentSuite = undefined; ${MARK}`,
      "setup.js": vitest.watchSetup(),
      ...NOISY,
    });
    const run = await project.vitest({
      setup: ["./before.js", "./setup.js"],
      config: `sequence: { setupFiles: "list" }`,
    });
    expect([counts(run), run.passed]).toEqual([[0, 1], 1]);
    expect(run.test("fails").message).toContain("error  surprise");
  });
});
