// A future Node may rename any private part of its test runner. Each is renamed here, in a copy
// of the runner's source that stands in for it. The matrix runs this; elsewhere, set RENAMED=1.
const NAMES = require("../../src/runners/node-test/private-names.json");
const { NODE, Project, when } = require("../support/project");

const RENAME = `const Module = require("module"), { compileFunction } = require("vm");
  const { internalBinding, primordials } = require("internal/test/binding");
  const sources = process.binding("natives"), copies = new Map();
  // async_hooks has a createHook too.
  const word = new RegExp("\\\\b(?!createHook(,|.{))" + process.env.NAME + "\\\\b", "g");
  function load(id) {
    if (!/^(test$|internal.test_runner)/.test(id)) return require(id);
    if (!copies.has(id)) {
      const module = { exports: {} }, names = ["exports", "require", "module", "internalBinding", "primordials"];
      copies.set(id, module);
      const source = sources[id].replace(word, "$&Renamed");
      compileFunction(source, names, { filename: "node:" + id })(module.exports, load, module, internalBinding, primordials);
    }
    return copies.get(id).exports;
  }
  const usual = Module._load;
  Module._load = (id, ...rest) => (id === "node:test" ? load("test") : usual(id, ...rest));`;

const BASELINE = { version: 3, files: { "a.js": { warn: { kept: 1, skipped: 1 } } } };

async function run(name, { noise = "", args = [], env }) {
  const project = new Project({
    "rename.js": RENAME,
    "watch.js": `require("mock-console-kit/node-test").watchConsole({ baseline: "baseline.json" });`,
    "baseline.json": JSON.stringify(BASELINE),
    "a.js": `const { describe, it } = require("node:test");
      describe("d", () => {
        it("runs", () => { console.warn("kept"); process.stdout.write("A TEST RAN\\n"); ${noise} });
        it("left out", () => { console.warn("skipped"); });
      });`,
  });
  const preloads = ["--expose-internals", "--no-warnings", "-r", "./rename.js", "-r", "./watch.js"];
  const result = await project.node([...preloads, "--test-reporter=tap", ...args, "a.js"], {
    env: { NAME: name, ...env },
  });
  return { ...result, counts: JSON.parse(project.read("baseline.json")).files["a.js"]?.warn };
}

const REFUSAL = /have no \w+.*, so no call can be put down to a test/g;

when(NODE !== process.execPath || process.env.RENAMED)("a node:test that has renamed", () => {
  describe.each(Object.keys(NAMES))("%s", (name) => {
    test("is red for noise, and says once if it is refused", async () => {
      const { code, output } = await run(name, { noise: `console.error("noise");` });
      expect(output).toContain("A TEST RAN");
      expect(output).toContain("error  noise");
      expect([code, (output.match(REFUSAL) ?? []).length < 2]).toEqual([1, true]);
    });

    test("loses no allowance to a filtered prune, which is green or refused", async () => {
      const { code, output, counts } = await run(name, {
        args: ["--test-name-pattern=runs"],
        env: { MOCK_CONSOLE_BASELINE: "prune" },
      });
      expect(counts).toEqual(BASELINE.files["a.js"].warn);
      expect([code, output]).toEqual([
        output.match(REFUSAL) ? 1 : 0,
        expect.stringContaining("A TEST RAN"),
      ]);
    });
  });

  test("a method that we need is refused by its name", async () => {
    expect((await run("postRun", {})).output).toContain(
      "have no postRun, so no call can be put down",
    );
  });
});
