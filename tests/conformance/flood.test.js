const { conform, statuses } = require("./conform");

conform("with a 400 MB heap, the watch", [
  {
    needs: ["node"],
    run: {
      options: `{ rules: [{ match: "hidden" }] }`,
      env: { NODE_OPTIONS: "--max-old-space-size=400" },
    },
    files: {
      "a.test.js": `const flood = (level, text) => { for (let i = 0; i < 1e6; i++) console[level](text, i); };
      test("hidden", () => { flood("error", "hidden"); }, 1e5);
      test("unexpected", () => { flood("error", "surprise"); }, 1e5);
      test("one after a flood", () => { flood("log", "hidden"); console.warn("needle"); }, 1e5);
      test("asks too much", () => {
        for (let i = 0; i < 10001; i++) console.warn("many");
        expect(console).toHaveWarnedMatching("many");
      }, 1e5);
      test("huge", () => { for (const level of ["log", "error"]) console[level]("x".repeat(5e7)); }, 1e5);`,
    },
    checks: {
      "gives the right verdict on a million calls"(run) {
        expect(run.test("hidden").status).toBe("passed");
        expect(run.test("unexpected").message).toContain("1,000,000 unexpected console calls:");
        expect(run.test("unexpected").message).toContain(
          "990,000 more calls left out: past the record limit",
        );
        expect(run.test("one after a flood").message).toContain(
          "1 unexpected console call:\n  warn  needle",
        );
      },
      "throws from a matcher that cannot know what it would excuse"(run) {
        expect(run.test("asks too much").message).toContain(
          "cannot tell, because 1 call came after",
        );
      },
      "reports a 50 MB message in a screenful"(run) {
        // On Mocha, the held lines follow the failure in the same error.
        const [failure] = run.test("huge").message.split("● ");
        expect(failure.length).toBeLessThan(4000);
        // Most of it is the 10,000 distinct messages that the flood has kept.
        expect(run.output.length).toBeLessThan(1_000_000);
      },
    },
  },
  {
    needs: ["node"],
    run: {
      before: `require("node:v8").setFlagsFromString("--expose-gc"); globalThis.gc = require("node:vm").runInNewContext("gc");`,
    },
    files: {
      "a.test.js": `let reference;
      test("logs", () => {
        const value = {};
        reference = new WeakRef(value);
        console.log(value);
      });
      test("collects", async () => {
        await sleep(10);
        gc();
        expect(reference.deref()).toBeUndefined();
      });`,
    },
    checks: {
      "releases a finished test's calls": (run) =>
        expect([run.failures, statuses(run)]).toEqual([[], ["passed", "passed"]]),
    },
  },
]);
