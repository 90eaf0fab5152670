const { conform } = require("./conform");

const crash = (title, source, extra) => ({
  alone: true,
  files: {
    "a.test.js": `test("earlier", () => { console.log(mark("earlier")); });
      test("guilty", () => { console.log(mark("clue")); ${source} });
      ${extra ?? `test("later", () => sleep(80));`}`,
  },
  checks: {
    [`the guilty test's lines print once on ${title}`](run, runner) {
      expect([run.code, run.count("<<clue>>")]).toEqual([1, 1]);
      if (!runner.differs("untracedLeftovers")) expect(run.count("<<earlier>>")).toBe(0);
    },
  },
});

conform("an unusual failure", [
  crash("process.exit", "process.exit(1);"),
  crash("a late rejection", `sleep(20).then(() => { throw new Error("late"); });`),
  crash("a late exception", `setTimeout(() => { throw new Error("late"); }, 20);`),
  crash(
    "an exception in mid-test",
    `setTimeout(() => { throw new Error("x"); }); return sleep(40);`,
    "",
  ),
  {
    alone: true,
    files: {
      "a.test.js": `test("exits", () => { console.error(mark("config is missing")); process.exit(1); });`,
    },
    checks: {
      "an unexpected call is shown on process.exit": (run) =>
        expect(run.output).toContain("<<config is missing>>"),
    },
  },
]);
