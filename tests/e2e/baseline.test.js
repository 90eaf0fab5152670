const fs = require("node:fs");
const { JEST, Project, when } = require("../support/project");

const FILE = "console-baseline.json";
const UPDATE = { MOCK_CONSOLE_BASELINE: "update" };
const V1 = fs.readFileSync(require.resolve("../fixtures/baseline-v1.json"), "utf8");

const run = (project, options) =>
  project.jest({
    setup: ["mock-console-kit/jest"],
    config: `reporters: [["mock-console-kit/reporter", { baseline: "<rootDir>/${FILE}" }], "default"]`,
    ...options,
  });
const cart = (warnings, extra = "") => ({
  "cart.test.js": `describe("cart", () => {
    test("lists", () => {
      for (let i = 0; i < ${warnings}; i++) console.warn("Größe of item" + i + " is deprecated");
      console.log("not counted");
      ${extra}
    });
    test("loads", () => {
      console.error(new Error("request " + require("crypto").randomUUID() + " failed after 12ms in " + __filename));
      console.error("__proto__");
    });
    test.skip("pays", () => {});
  });`,
});
const OTHER = { "other.test.js": `test("other", () => { console.warn("other"); });` };

when(JEST >= 29)("the baseline", () => {
  test.each([[["mock-console-kit/jest"]], [[]]])(
    "is written in format 1 (setup %j)",
    async (setup) => {
      const project = new Project(cart(3));
      const { code } = await run(project, { env: UPDATE, setup, args: ["--verbose=false"] });
      expect([code, project.read(FILE)]).toEqual([0, V1]);
      expect(fs.readdirSync(project.dir).filter((name) => name.startsWith(FILE))).toEqual([FILE]);
    },
  );

  test.each([
    ["the same", cart(3), 0, /^(?![^]*Console summary)/],
    [
      "more",
      cart(4),
      1,
      /More than the baseline allows:\n.*cart\.test\.js: WARN \(3 → 4\) Größe of item0.*\n +at cart\.test\.js:3:/,
    ],
    [
      "a new message",
      cart(3, `console.error("fresh");`),
      1,
      /ERROR \(new, 1\) fresh\n +at cart\.test\.js:5:[^]*FAILED 1 message went over/,
    ],
    [
      "fewer",
      cart(2),
      0,
      /Fewer than the baseline allows:\n.*\(3 → 2\).*\n {2}To shrink the baseline, run Jest with MOCK_CONSOLE_BASELINE=update/,
    ],
  ])("of version 1 judges a file that logs %s", async (_, files, code, pattern) => {
    const project = new Project({ ...files, [FILE]: V1 });
    const result = await run(project);
    expect([result.code, result.output]).toEqual([code, expect.stringMatching(pattern)]);
    expect(project.read(FILE)).toBe(V1);
  });

  test("counts what the watch holds back", async () => {
    const project = new Project({
      ...cart(4),
      [FILE]: V1,
      "watch.js": `require("mock-console-kit/jest").watchConsole({ failOn: [] });`,
    });
    const result = await run(project, { setup: ["./watch.js"] });
    expect([result.code, result.count("(3 → 4)")]).toEqual([1, 1]);
  });

  test.each([
    ["a path filter", OTHER, ["other"]],
    ["a name filter", cart(0), ["-t", "loads|other"]],
    [
      "a test newly skipped",
      { "cart.test.js": cart(0)["cart.test.js"].replace(`test("lists"`, `test.skip("lists"`) },
      [],
    ],
    ["a failing test", cart(0, `throw new Error("x");`), []],
    ["a crash", { "cart.test.js": `throw new Error("x");` }, []],
  ])("keeps what was not measured when updated with %s", async (_, files, args) => {
    const project = new Project({ ...OTHER, ...files, [FILE]: V1 });
    await run(project, { env: UPDATE, args: ["-i", ...args] });
    const { files: stored } = JSON.parse(project.read(FILE));
    expect(stored["cart.test.js"].warn).toEqual({ "Größe of item# is deprecated": 3 });
    expect(stored["cart.test.js"].skipped).toEqual(["cart pays"]);
    expect(stored["other.test.js"]).toEqual({ warn: { other: 1 } });
  });

  test("can be updated by shards at the same time", async () => {
    const project = new Project({ ...cart(3), ...OTHER });
    await Promise.all(
      ["1/2", "2/2"].map((shard) => run(project, { env: UPDATE, args: [`--shard=${shard}`] })),
    );
    expect(Object.keys(JSON.parse(project.read(FILE)).files)).toEqual([
      "cart.test.js",
      "other.test.js",
    ]);
  });

  test("shrinks on a whole run, and forgets deleted files", async () => {
    const stale = V1.replace(`"files": {`, `"files": { "gone.test.js": { "warn": { "x": 1 } },`);
    const project = new Project({ ...cart(1), [FILE]: stale });
    const { output } = await run(project, { env: UPDATE });
    expect(project.read(FILE)).toBe(V1.replace(": 3", ": 1"));
    expect(output).toContain(`Updated the baseline ${FILE}: 0 up, 1 down.`);
  });

  test.each([[{}], [UPDATE]])("refuses a run that cannot see the console (%j)", async (env) => {
    const project = new Project({ ...cart(0), [FILE]: V1 });
    const result = await run(project, { setup: [], args: ["--silent"], env });
    expect(result.output).toContain(
      "FAILED Cannot see the console of 1 file, so cannot check or update any count.",
    );
    expect([result.code, project.read(FILE)]).toEqual([1, V1]);
  });

  test("never passes a single verbose file that is over, even with no setup entry", async () => {
    const result = await run(new Project({ ...cart(4), [FILE]: V1 }), { setup: [] });
    expect(result.output).toContain(JEST >= 30.05 ? "(3 → 4)" : "Cannot see the console");
    expect(result.code).toBe(1);
  });

  test("that is missing says how to create it", async () => {
    const result = await run(new Project(cart(3)));
    expect(result.output).toContain(
      "does not exist. To create it, run Jest once with MOCK_CONSOLE_BASELINE=update.",
    );
    expect([result.code, result.count("PASS")]).toEqual([1, 0]);
  });

  test("that is corrupt stops an update, and is left untouched", async () => {
    const project = new Project({ ...cart(3), [FILE]: V1.slice(0, 40) });
    const result = await run(project, { env: UPDATE });
    expect([result.code, result.count("is corrupt") > 0, project.read(FILE)]).toEqual([
      1,
      true,
      V1.slice(0, 40),
    ]);
  });
});
