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
      // Mocha by itself stays green on a rejection that nothing handles.
      const red = !(runner.name === "Mocha" && title.includes("rejection"));
      expect([run.code !== 0, run.count("<<clue>>")]).toEqual([red, 1]);
      // After an exception, Mocha itself crashes when the test that it gave up on ends.
      const culpritKnown =
        !runner.differs("untracedLeftovers") && !run.output.includes("MULTIPLE_DONE");
      if (culpritKnown) expect(run.count("<<earlier>>")).toBe(0);
    },
  },
});

conform("an unusual failure", [
  { needs: ["node"], ...crash("process.exit", "process.exit(1);") },
  crash("a late rejection", `sleep(20).then(() => { throw new Error("late"); });`),
  crash("a late exception", `setTimeout(() => { throw new Error("late"); }, 20);`),
  crash(
    "an exception in mid-test",
    `setTimeout(() => { throw new Error("x"); }); return sleep(40);`,
    "",
  ),
  {
    alone: true,
    needs: ["node"],
    files: {
      "a.test.js": `test("exits", () => { console.error(mark("config is missing")); process.exit(1); });`,
    },
    checks: {
      "an unexpected call is shown on process.exit": (run) =>
        expect(run.output).toContain("<<config is missing>>"),
    },
  },
]);
