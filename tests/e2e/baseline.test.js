const fs = require("node:fs");
const { JEST, Project, when } = require("../support/project");

const FILE = "console-baseline.json";
const UPDATE = { MOCK_CONSOLE_BASELINE: "update" };
const V1 = fs.readFileSync(require.resolve("../fixtures/baseline-v1.json"), "utf8");
const V3 = fs.readFileSync(require.resolve("../fixtures/baseline-v3.json"), "utf8");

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
    "is written in format 3 (setup %j)",
    async (setup) => {
      const project = new Project(cart(3));
      const { code } = await run(project, { env: UPDATE, setup, args: ["--verbose=false"] });
      expect([code, project.read(FILE)]).toEqual([0, V3]);
      expect(fs.readdirSync(project.dir).filter((name) => name.startsWith(FILE))).toEqual([FILE]);
    },
  );

  test.each([
    ["the same", cart(3), 0, /Console summary\n\n.*has lines in an old format.*\n\n(?! {2})/],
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
      /Fewer than the baseline allows:\n.*\(3 → 2\).*\n {2}To shrink the baseline, run the tests with MOCK_CONSOLE_BASELINE=prune/,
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
    expect(stored["cart.test.js"]["format 1"].warn).toEqual({ "Größe of item# is deprecated": 3 });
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

  test.each(["prune", "update"])(
    "of format 1 shrinks and is converted by a whole %s",
    async (mode) => {
      const stale = V1.replace(
        `"files": {`,
        `"files": { "gone.test.js": { "warn": { "x": 1 } },`,
      ).replace(": 3", ": 4");
      const project = new Project({ ...cart(3), [FILE]: stale });
      const { output } = await run(project, { env: { MOCK_CONSOLE_BASELINE: mode } });
      expect(project.read(FILE)).toBe(V3);
      expect(output).toMatch(
        /2 down\.\n +Dropped 2 calls:[^]*It has moved from format 1 to format 3/,
      );
    },
  );

  test("fails on a stale entry with failOnStale, that of a deleted file too", async () => {
    const stale = V3.replace(`"files": {`, `"files": { "gone.test.js": { "warn": { "x": 1 } },`);
    const config = `reporters: [["mock-console-kit/reporter", { baseline: { file: "${FILE}", failOnStale: true } }]]`;
    const { code, output } = await run(new Project({ ...cart(2), [FILE]: stale }), { config });
    expect(output).toMatch(
      /item2 is deprecated\n.*gone\.test\.js: WARN \(1 → 0\) x[^]*FAILED The baseline .* allows more of 2 messages/,
    );
    expect(code).toBe(1);
  });

  test("says that a file looks renamed, and an update of that file moves its entry", async () => {
    const project = new Project({
      "basket.test.js": cart(3)["cart.test.js"],
      ...OTHER,
      [FILE]: V3,
    });
    const { code, output } = await run(project, { args: ["basket"] });
    expect([code, output]).toEqual([
      1,
      expect.stringContaining("basket.test.js looks like cart.test.js, renamed."),
    ]);
    await run(project, { args: ["basket"], env: UPDATE });
    expect(Object.keys(JSON.parse(project.read(FILE)).files)).toEqual(["basket.test.js"]);
  });

  test("shows a new shape beside a similar one that has gone", async () => {
    const project = new Project({
      "a.test.js": `test("a", () => { console.warn("cart zz81mq7p is empty"); });`,
      [FILE]: JSON.stringify({
        version: 3,
        files: { "a.test.js": { warn: { "cart k3j9x0aa is empty": 1 } } },
      }),
    });
    expect((await run(project)).output).toMatch(
      /- cart k3j9x0aa is empty\n +\+ cart zz81mq7p is empty\n[^]*volatile: \[\/\(\?<=cart/,
    );
  });

  test("is judged alike by the watch and the reporter, with projects, retries and asserts", async () => {
    const project = new Project({
      "watch.js": `require("mock-console-kit/jest").watchConsole({ baseline: "${FILE}" });`,
      "app/a.test.js": `jest.retryTimes(1);
        let tries = 0;
        test("flaky", () => { console.warn("in " + NAME); console.assert(false, "old"); if (!tries++ && process.env.FLAKY) throw new Error("x"); });
        test("asserts", () => { if (process.env.FLAKY) { console.error("fresh"); expect(console).toHaveErroredMatching("fresh"); } });`,
    });
    const projects = ["one", "two"].map((name) => ({
      displayName: name,
      rootDir: "app",
      transform: {},
      globals: { NAME: name },
      setupFilesAfterEnv: [project.path("watch.js")],
    }));
    const config = `projects: ${JSON.stringify(projects)}, reporters: [["mock-console-kit/reporter", { baseline: "${FILE}" }], "default"]`;
    await run(project, { config, env: UPDATE });
    expect(JSON.parse(project.read(FILE)).files["app/a.test.js [two]"]).toEqual({
      assert: { "Assertion failed: old": 1 },
      warn: { "in two": 1 },
    });
    for (const args of [["-w2"], ["-i", "--reporters=default"]]) {
      const result = await run(project, { config, args, env: { FLAKY: "1" } });
      expect([result.code, result.passed, result.count("baseline allows")]).toEqual([0, 4, 0]);
    }
  });

  test("keeps the noise of two projects without names that run one file, with no reporter", async () => {
    const project = new Project({
      "watch.js": `require("mock-console-kit/jest").watchConsole({ baseline: "${FILE}" });`,
      // The spy that it leaves must not keep the first project's lock in place.
      "a.test.js": `test("a", () => { console.warn("in " + NAME); jest.spyOn(require("fs"), "unlinkSync").mockReturnValue(); });`,
    });
    const projects = ["one", "two"].map((NAME) => ({
      transform: {},
      globals: { NAME },
      setupFilesAfterEnv: [project.path("watch.js")],
    }));
    await run(project, { config: `projects: ${JSON.stringify(projects)}`, env: UPDATE });
    expect(JSON.parse(project.read(FILE)).files).toEqual({
      "a.test.js": { warn: { "in one": 1, "in two": 1 } },
    });
    expect(fs.readdirSync(project.dir).filter((name) => name.startsWith(FILE))).toEqual([FILE]);
  });

  test("is neither passed nor changed when a file's setup entry never reports", async () => {
    const project = new Project({
      ...cart(0),
      [FILE]: V3,
      "lose.js": `const fs = require("fs"), write = fs.writeFileSync;
        fs.writeFileSync = (path, text, ...rest) => String(text).startsWith('{"collection"') || write(path, text, ...rest);`,
      "entry.js": `require("mock-console-kit/jest");`,
    });
    const { code, output } = await run(project, {
      setup: ["./lose.js", "./entry.js"],
      env: { MOCK_CONSOLE_BASELINE: "prune" },
    });
    expect(output).toContain("cannot check or update any count. The setup entry did not report.");
    expect([code, project.read(FILE)]).toEqual([1, V3]);
  });

  test("cannot be updated where nothing names one", async () => {
    const result = await run(new Project(OTHER), {
      env: UPDATE,
      config: `reporters: ["mock-console-kit/reporter"]`,
    });
    expect([result.code, result.output]).toEqual([
      1,
      expect.stringContaining("FAILED There is no baseline to update."),
    ]);
  });

  test("with conflict markers stops the watch's update with that cause alone", async () => {
    const project = new Project({
      ...OTHER,
      [FILE]: `<<<<<<< HEAD\n${V3}`,
      "watch.js": `require("mock-console-kit/jest").watchConsole({ baseline: "${FILE}" });`,
    });
    const config = `reporters: ["mock-console-kit/reporter", "default"]`;
    const { code, output } = await run(project, { setup: ["./watch.js"], config, env: UPDATE });
    expect([code, output]).toEqual([1, expect.stringContaining("has merge conflict markers")]);
    expect(output).not.toContain("There is no baseline");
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
      "does not exist. To create it, run the tests once with MOCK_CONSOLE_BASELINE=update.",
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
