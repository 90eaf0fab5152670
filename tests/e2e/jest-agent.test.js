const { JEST, MARK, Project, when } = require("../support/project");
const { reporters } = require("../support/summaries");

when(JEST >= 30.03)("with Jest's agent reporter, a failing file's logs print", () => {
  test.each([
    ["where it is listed", `"agent"`, {}],
    ["where Jest would have chosen it", "", { AI_AGENT: "any" }],
  ])("%s", async (_, rest, env) => {
    const project = new Project({
      "mark.js": MARK,
      // The larger file runs first.
      "a.test.js": `test("${"passes ".repeat(99)}", () => { console.log(mark("both")); console.log(mark("quiet")); });`,
      "b.test.js": `test("fails", () => { console.log(mark("both")); throw new Error("x"); });`,
    });
    const { count } = await project.jest({
      setup: ["./mark.js", "mock-console-kit/jest"],
      config: reporters(`{ groupRepeats: true }`, rest),
      env,
    });
    expect(["      <<both>>", "<<quiet>>", "PASS"].map(count)).toEqual([1, 0, 0]);
  });
});
