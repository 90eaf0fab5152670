const { watched } = require("../support/runners");
const { conform } = require("./conform");

const NOISY = {
  "a.test.js": `test("passes", () => { console.log(mark("passing")); });
    test("fails", () => { console.log(mark("failing")); console.error("surprise"); });`,
};
const counts = (run) => ["<<passing>>", "<<failing>>"].map(run.count);

const LIBRARY = "module.exports = (text) => console.warn(text);";
const AWKWARD = String.raw`
      console.error('a "quoted" \\ text\nsecond line');
      console.warn("\u001b[31m  padded\u0007\u009b");
      console.error();
      console.assert(false, "x".repeat(59) + "😀".repeat(50));`;
const [ALWAYS, NEVER] = [`{ print: "always", failOn: [] }`, `{ print: "never" }`];
const again = (runner, options) => `${runner.watchSetup(options)}
      test("passes", () => { console.log(mark("passing ${options.length}")); });
      test("noisy ${options.length}", () => { console.log(mark("failing ${options.length}")); console.error("x"); });`;
const REACT = `import { createElement, useEffect } from "react";
      import { render } from "@testing-library/react";
      const Leaky = () => (useEffect(() => () => console.error("unmounted"), []), "leaky");
      const List = () => [createElement("i"), createElement("b")];
      test("unmounts", () => { render(createElement(Leaky)); });
      test("ok: is clean", () => { expect(document.body.textContent).toBe(""); });
      test("lacks keys", () => { render(createElement(List)); });`;

conform("the watch's options", [
  {
    needs: ["node"],
    run: {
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
    files: {
      "node_modules/chart/index.js": LIBRARY,
      "logger.cjs": LIBRARY,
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
    checks: {
      "follows its rules, skip and ignoreFrames"(run, runner) {
        expect(run.passed).toBe(5);
        expect(run.test("from the app").message).toContain("logged at rules.test.js:3:");
        expect(run.test("after that group").message).toContain("error  x");
        expect(run.test("forbidden").message).toContain(
          runner.has("expect")
            ? 'toHaveLoggedMatching({ level: "info", message: /^password$/ });'
            : 'mockConsole("info", [/^password$/]);',
        );
        expect(run.test("in another file").message).toContain("legacy only");
        expect(run.test("a rule throws").message).toContain("bad rule");
        expect(["<<kept>>", "<<hidden 7>>", "<<skipped>>"].map(run.count)).toEqual([1, 0, 1]);
      },
    },
  },
  {
    needs: ["expect"],
    files: { "awkward.test.js": `test("t", () => { ${AWKWARD} });` },
    checks: {
      async "offers lines that, pasted in, make the test pass"(run, runner) {
        const pasted = run.test("t").message.match(/^ {2}expect\(console\).*/gm);
        expect(pasted).toHaveLength(4);
        const second = await watched(runner, {
          "a.test.js": `test("t", () => { ${AWKWARD}\n${pasted.join("\n")} });`,
        });
        expect([second.failures, second.passed]).toEqual([[], 1]);
      },
    },
  },
  {
    files: (runner) => ({ "a.test.js": again(runner, ALWAYS), "b.test.js": again(runner, NEVER) }),
    checks: {
      "takes the print mode and levels of its latest call"(run) {
        const seen = ({ length }) => [
          run.test(`noisy ${length}`).status,
          run.count(`<<passing ${length}>>`),
          run.count(`<<failing ${length}>>`),
        ];
        expect([seen(ALWAYS), seen(NEVER)]).toEqual([
          ["passed", 1, 1],
          ["failed", 0, 0],
        ]);
      },
    },
  },
  {
    needs: ["silent"],
    run: { settings: ["silent"] },
    files: NOISY,
    checks: {
      "prints nothing under --silent, with the same verdict"(run) {
        expect([counts(run), run.test("fails").status, run.passed]).toEqual([[0, 0], "failed", 1]);
      },
    },
  },
  {
    needs: ["node"],
    run: { env: { MOCK_CONSOLE: "live" } },
    files: NOISY,
    checks: {
      "prints everything once under MOCK_CONSOLE=live, with the same verdict"(run) {
        expect([counts(run), run.test("fails").status, run.passed]).toEqual([[1, 1], "failed", 1]);
      },
    },
  },
  {
    needs: ["node"],
    run: { settings: ["inProcess"], env: { MOCK_CONSOLE: "live" }, until: "<<last words>>" },
    files: {
      "a.test.js": `test("hangs", () => {
      console.log(mark("last words"));
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20000);
      require("node:fs").writeSync(2, mark("woke"));
    });`,
    },
    checks: {
      "prints before a hang under MOCK_CONSOLE=live"(run) {
        expect(["<<last words>>", "<<woke>>"].map(run.count)).toEqual([1, 0]);
      },
    },
  },
  {
    needs: ["spies"],
    run: {
      options: `{ print: "always" }`,
      before: `const inner = console.warn;
        console.warn = (...args) => inner(...args);
        mocker.spyOn(console, "error");`,
    },
    files: {
      "a.test.js": `test("wrapped", () => { console.warn(mark("w")); expect(console).toHaveLoggedExactly(["w"]); });
        test("restores the spy", () => { mocker.restoreAllMocks(); console.error("still watched"); });`,
    },
    checks: {
      "stays on over a wrapper and a spy that came before it"(run) {
        expect([run.test("wrapped").status, run.count("<<w>>")]).toEqual(["passed", 1]);
        expect(run.test("restores the spy").message).toContain("error  still watched");
      },
    },
  },
  {
    needs: ["dom"],
    packages: ["jsdom"],
    run: { options: `{ rules: [{ match: /Not implemented.*prompt/ }] }`, settings: ["jsdom"] },
    files: {
      "a.test.js": `test("alert", () => { window.alert("x"); });
          test("ok: confirm", () => { window.confirm("x"); expect(console).toHaveLoggedExactly([/confirm/]); });
          test("ok: prompt", () => { window.prompt("x"); });`,
    },
    checks: {
      "records window.alert() once under jsdom"(run) {
        expect(run.test("alert").message).toMatch(
          /1 unexpected console call:\n.*Not implemented.*alert[^]*logged at a\.test\.js:1:/,
        );
        expect(run.passed).toBe(2);
      },
    },
  },
  {
    needs: ["dom"],
    packages: ["@testing-library/react"],
    run: { settings: ["jsdom"] },
    files: ({ name }) => ({
      "a.test.js":
        name === "Jest"
          ? REACT.replace(/import (.*) from (".*");/g, "const $1 = require($2);")
          : REACT,
    }),
    checks: {
      "blames the test for real React's warnings and unmounts"(run) {
        expect(run.test("unmounts").message).toContain("in afterEach:\n  error  unmounted");
        expect(run.test("lacks keys").message).toMatch(
          /unique "key" prop[^]*logged at a\.test\.js:7:/,
        );
        expect(run.passed).toBe(1);
      },
    },
  },
  {
    run: { options: `{ rules: [{ match: "a" }, { match: "b", kep: true }] }` },
    files: NOISY,
    checks: {
      "refuses a wrong rule at setup, by its index"(run) {
        expect(run.output).toContain(
          'watchConsole: rules[1]: "kep" is not a rule key. Did you mean "keep"?',
        );
        expect([run.code, run.passed]).toEqual([1, 0]);
      },
    },
  },
]);
