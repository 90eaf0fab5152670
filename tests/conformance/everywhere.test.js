const { conform, fails, okPass } = require("./conform");

const RULES = `rules: [{ match: "known" }, { match: { group: "third party" } }, { match: "password", fail: true }, { match: "elsewhere", files: "other" }]`;

conform("on every runner, the watch", [
  {
    portable: true,
    run: { options: `{ ${RULES}, skip: ({ testName }) => testName.endsWith("skip me") }` },
    files: {
      "a.test.js": `
        test("ok: is quiet", async () => { await log("log", mark("quiet")); await log("assert", true); });
        test("ok: has a rule", async () => { await log("error", "a known one"); });
        test("ok: is in a group", async () => { await log("group", "third party"); await log("warn", "x"); await log("groupEnd"); });
        test("ok: asserts", async () => { await log("warn", "%s has %d%c", "cart", 3, "color: red"); await logged(/^cart has 3$/); });
        test("ok: skip me", async () => { await log("error", "skipped"); });
        test("warns twice", async () => { await log("warn", "old"); await log("warn", "old"); await sleep(5); });
        test("asserts one of two", async () => { await log("error", "first"); await log("error", "second"); await logged("first"); await sleep(5); });
        test("fails an assert", async () => { await log("assert", false, "broken"); });
        test("is forbidden", async () => { await log("info", "password"); });
        test("is in the wrong file", async () => { await log("error", "elsewhere"); });
        test("throws", async () => { await log("debug", mark("clue")); throw new Error("x"); });`,
    },
    checks: {
      "passes what is harmless, excused or skipped": okPass(5),
      "fails each other test, and folds its calls"(run) {
        fails("warns twice", "2 unexpected console calls:\n  warn ×2  old")(run);
        fails("asserts one of two", "1 unexpected console call:\n  error  second")(run);
        fails("fails an assert", "assert  Assertion failed: broken")(run);
        fails("is forbidden", "info  password")(run);
        fails("is in the wrong file", "error  elsewhere")(run);
      },
      "shows the logs of failing tests alone"(run, runner) {
        expect(["<<quiet>>", "<<clue>>"].map(run.count)).toEqual([0, 1]);
        if (runner.differs("attachedLog"))
          expect(run.test("warns twice").log.match(/old/g)).toHaveLength(2);
      },
    },
  },
  {
    portable: true,
    run: { options: `{ baseline: "baseline.json" }` },
    files: (runner) => {
      const name = runner.name.endsWith("Chromium") ? "a.test.js [chromium]" : "a.test.js";
      return {
        "baseline.json": JSON.stringify({
          version: 2,
          files: { [name]: { warn: { "slow: #": 1 } } },
        }),
        "a.test.js": `test("ok: is known", async () => { await log("warn", "slow: 12 ms"); });
          test("is one more", async () => { await log("warn", "slow: 1.5 s"); });
          test("is new", async () => { await log("warn", "fast"); });`,
      };
    },
    checks: {
      "holds tests to a baseline"(run) {
        okPass(1)(run);
        fails("is new", "This is new since the baseline.")(run);
        fails("is one more", `1 in "ok: is known"`)(run);
      },
    },
  },
  {
    needs: ["node"],
    files: (runner) => ({
      "entry.test.js": `const other = ${runner.name === "Mocha" ? '"node-test"' : '"mocha"'};
        const { watchConsole } = require("mock-console-kit/" + other);
        test("takes another entry", () => { watchConsole(); });`,
    }),
    checks: {
      "names the right entry, where it is taken from another": (run, { name, entry }) =>
        fails(
          "takes another entry",
          `this is not the entry for ${name}, or its tests are over. Import it from "${entry}"`,
        )(run),
    },
  },
]);
