const { MARK, Project, versionOf, VITEST, when } = require("../support/project");
const { NOISY, reporters, RULES, SUMMARY, summaryOf } = require("../support/summaries");

const QUIET = { "quiet.test.js": `test("quiet", () => {});` };
const BASELINE = `{ baseline: { file: "baseline.json", failOnStale: true } }`;
const UPDATE = { MOCK_CONSOLE_BASELINE: "update" };
const warns = (text) =>
  `test("warns", () => { console.warn("${text}"); }); test("other", () => {});`;

const projectOf = (files) => new Project({ "mark.js": MARK, ...files });
const run = (
  project,
  options,
  { rest = `"default", "json"`, config = "", setup = [], ...others } = {},
) =>
  project.vitest({
    setup: ["./mark.js", ...setup],
    config: reporters(options, rest) + config,
    ...others,
  });
const printed = ({ output }) => [...output.matchAll(/^<<(.*)>>$/gm)].map(([, text]) => text);
const stored = (project) => JSON.parse(project.read("baseline.json")).files;

when(VITEST >= 3.02)("the reporter on Vitest", () => {
  test.each([
    ["forks", {}],
    ["threads", { args: ["--pool=threads"] }],
    ["vmThreads", { args: ["--pool=vmThreads"] }],
    ["vmForks", { args: ["--pool=vmForks"] }],
    ["isolate: false", { args: ["--no-isolate", "--no-file-parallelism"] }],
    ...(versionOf("jsdom") ? [["jsdom", { config: `environment: "jsdom"` }]] : []),
    ["the entry listed too", { setup: ["mock-console-kit/vitest"] }],
    ['no "default" listed', { rest: "" }],
  ])("hides, keeps and summarises as on Jest, with %s", async (_, options) => {
    const files = { ...NOISY, "0.test.js": `test("${"first ".repeat(99)}", () => {});`, ...QUIET };
    const result = await run(projectOf(files), `{ ${RULES} }`, options);
    expect([result.code, summaryOf(result)]).toEqual([0, SUMMARY]);
    expect([printed(result), result.count("Test Files")]).toEqual([["kept", "unmatched"], 1]);
    expect(result.output).toMatch(/a\.test\.js > renders\n<<unmatched>>/);
  });

  test("counts under --silent, and prints nothing", async () => {
    const result = await run(projectOf(NOISY), `{ ${RULES} }`, { args: ["--silent"] });
    expect([summaryOf(result), printed(result)]).toEqual([SUMMARY, []]);
  });

  describe("leaves the choice of reporter to Vitest, and a failing test's logs print", () => {
    const files = {
      "a.test.js": `test("passes", () => { console.log(mark("both")); console.log(mark("quiet")); });
        test("fails", () => { console.log(mark("both")); throw new Error("x"); });`,
    };
    const grouping = (options) => run(projectOf(files), `{ groupRepeats: true }`, options);

    when(VITEST >= 4.01, test).each([
      ["before agent", { rest: `"agent"` }],
      ["before minimal", { rest: `"minimal"` }],
      ["alone, under an agent", { rest: "", env: { AI_AGENT: "any" } }],
    ])("%s", async (_, options) => expect(printed(await grouping(options))).toEqual(["both"]));

    test("alone, in GitHub Actions", async () => {
      const { output } = await grouping({
        rest: "",
        env: { GITHUB_ACTIONS: "true", GITHUB_STEP_SUMMARY: "" },
      });
      expect(output).toMatch(/Test Files[^]*^::error file=.*a\.test\.js/m);
    });
  });

  test("counts every phase, filters what the watch releases, and fails on a limit", async () => {
    const project = projectOf({
      "watch.js": `import { watchConsole } from "mock-console-kit/vitest"; watchConsole({ failOn: [] });`,
      "a.test.js": `console.warn("limited"); afterAll(() => { console.warn("limited"); });
        test.fails("is as expected", () => { console.log(mark("held")); throw new Error("x"); });`,
      "skipped.test.js": `console.warn("limited"); test.skip("s", () => {});`,
    });
    const options = `{ outputFile: "console.json", rules: [{ match: "limited", failAfter: 2 }, { match: "chatter" }] }`;
    const green = await run(project, options, { setup: ["./watch.js"] });
    expect([green.code, green.failures]).toEqual([1, []]);
    expect(JSON.parse(project.read("console.json")).failures).toEqual([
      expect.stringContaining("matched 3 calls, but failAfter is 2"),
    ]);

    project.write({
      "a.test.js": `test("fails", () => { console.log(mark("chatter")); console.log(mark("released")); throw new Error("x"); });`,
      "broken.test.js": `console.log(mark("loading")); throw new Error("cannot load");`,
    });
    const red = await run(project, options, { setup: ["./watch.js"] });
    expect(printed(red).sort()).toEqual(["loading", "released"]);
  });

  test("keeps a baseline for each project, and a filter changes only what ran whole", async () => {
    const project = projectOf({ "web/a.test.js": warns("old"), "api/b.test.js": warns("slow") });
    const config = `projects: ["web", "api"].map((name) => ({ extends: false, test: { name, root: name, globals: true } }))`;
    const go = (options) => run(project, BASELINE, { config, ...options });
    await go({ env: UPDATE });
    const recorded = {
      "api/b.test.js [api]": { warn: { slow: 1 } },
      "web/a.test.js [web]": { warn: { old: 1 } },
    };
    expect(stored(project)).toEqual(recorded);

    for (const args of [["--project=web"], ["-t", "other"]]) {
      expect((await go({ env: UPDATE, args })).code).toBe(0);
      expect(stored(project)).toEqual(recorded);
    }
    project.write({ "web/a.test.js": warns("new") });
    const grown = await go();
    expect([grown.code, grown.output]).toEqual([
      1,
      expect.stringMatching(/web\/a\.test\.js \[web\][^]*new/),
    ]);
  });

  test("forgets a deleted file only in a run with no filter", async () => {
    const files = { "deleted.test.js": { warn: { old: 1 } } };
    const project = projectOf({
      ...QUIET,
      "other.test.js": QUIET["quiet.test.js"],
      "baseline.json": JSON.stringify({ version: 3, files }),
    });
    await run(project, BASELINE, { env: UPDATE, args: ["quiet"] });
    const filtered = stored(project);
    await run(project, BASELINE, { env: UPDATE });
    expect({ filtered, whole: stored(project) }).toEqual({ filtered: files, whole: {} });
  });

  test("adds up shards that are merged", async () => {
    const project = projectOf({ "a.test.js": warns("one"), "b.test.js": warns("one") });
    const options = `{ rules: [{ match: "one", failAfter: 1 }] }`;
    for (const shard of [1, 2]) {
      const rest = `["blob", { outputFile: "blobs/${shard}.json" }]`;
      expect((await run(project, options, { rest, args: [`--shard=${shard}/2`] })).code).toBe(0);
    }
    const merged = await run(project, options, { args: ["--merge-reports=blobs"] });
    expect([merged.code, merged.output]).toEqual([1, expect.stringContaining("matched 2 calls")]);
  });

  test("fails a merge of shards that ran without it", async () => {
    const project = projectOf({
      "a.test.js": warns("one"),
      "baseline.json": `{ "version": 3, "files": {} }`,
    });
    await project.vitest({ config: `reporters: [["blob", { outputFile: "blobs/1.json" }]]` });
    const merged = await run(project, BASELINE, { args: ["--merge-reports=blobs"] });
    expect([merged.code, merged.output]).toEqual([
      1,
      expect.stringContaining("in each shard's reporters too"),
    ]);
  });

  test("does not miss the files that --bail has cancelled", async () => {
    const files = Object.fromEntries(
      [..."abc"].map((name) => [
        `${name}.test.js`,
        `test("fails", () => { throw new Error("x"); });`,
      ]),
    );
    const project = projectOf({ ...files, "baseline.json": `{ "version": 3, "files": {} }` });
    const result = await run(project, BASELINE, { args: ["--bail=1", "--maxWorkers=1"] });
    expect([result.code, result.count("Cannot see")]).toEqual([1, 0]);
  });

  test.each([
    ["reporter", `{ byfile: true }`, '"byfile" is not an option. Did you mean "byFile"?'],
    [
      "filter-reporter",
      `{ exclude: "x", reporters: ["json"] }`,
      "it wraps Jest's reporters, and works only on Jest.",
    ],
  ])("/%s stops at the start for %s", async (name, options, message) => {
    const config = `reporters: [["mock-console-kit/${name}", ${options}]]`;
    const { code, output } = await projectOf(QUIET).vitest({ config });
    expect([code, output]).toEqual([
      1,
      expect.stringContaining(`mock-console-kit/${name}: ${message}`),
    ]);
  });
});
