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
      const body = () => require("node:crypto").randomBytes(50_000).toString("hex");
      test("bodies", () => { for (let i = 0; i < 5000; i++) console.log(body()); }, 1e5);
      test("objects", () => { for (let i = 0; i < 5000; i++) console.log("got", { data: { body: body() } }); }, 1e5);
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
      },
      "shows 20 of a flood's messages, and counts the rest"(run) {
        expect(run.test("unexpected").message).toContain("and 9,980 more calls");
        expect(run.output.length).toBeLessThan(50_000);
      },
      "passes a test that logs 5,000 bodies of 100 kB"(run) {
        expect(["bodies", "objects"].map((title) => run.test(title).status)).toEqual([
          "passed",
          "passed",
        ]);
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
