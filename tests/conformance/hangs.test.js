const { conform } = require("./conform");

const UNLIMITED = { Jest: "(body) => [body, 2 ** 31 - 1]", "node:test": "(body) => [body]" };

conform("a test with no time limit that hangs", [
  {
    needs: ["node"],
    run: { settings: ["inProcess"], until: "<<what follows>>" },
    files: ({ name }) => ({
      "a.test.js": `const unlimited = ${UNLIMITED[name] ?? "(body) => [body, 0]"};
        test("passes", ...unlimited(() => { console.log(mark("quiet")); }));
        test("hangs", ...unlimited(async () => {
          console.log(mark("clue"));
          await sleep(10_500);
          console.log(mark("what follows"));
          await sleep(20_000);
          require("node:fs").writeSync(2, mark("woke"));
        }));`,
    }),
    checks: {
      "prints what it holds after ten seconds, and what follows"(run) {
        expect(run.output).toMatch(
          /"hangs", which is still running[^]*<<clue>>[^]*<<what follows>>/,
        );
        expect(["<<quiet>>", "<<woke>>"].map(run.count)).toEqual([0, 0]);
      },
    },
  },
]);
