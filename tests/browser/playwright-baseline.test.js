// A baseline and the summary where workers, retries, repeats and shards each have a part of a file.
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { installed, when } = require("../support/project");
const { onPlaywright, watched } = require("../support/runners");

const baseline = (entries) =>
  JSON.stringify({
    version: 3,
    files: Object.fromEntries(
      Object.entries(entries).map(([name, known]) => [`${name}.test.js`, { warn: { known } }]),
    ),
  });
const warns = (count) =>
  `for (let i = 0; i < ${count}; i++) test("t" + i, () => log("warn", "known"));`;
const REPORTER = `["mock-console-kit/reporter", { groupRepeats: true }],`;
const SKIPPED = "the check for stale baseline entries was skipped";

when(onPlaywright.version)("on Playwright", () => {
  test("counts are judged across workers with no reporter of ours", async () => {
    const { code, output } = await watched(
      onPlaywright,
      { "a.test.js": warns(3), "baseline.json": baseline({ a: 2 }) },
      {
        options: `{ baseline: "baseline.json" }`,
        args: ["--reporter=line", "--fully-parallel", "-j2", "--retries=1"],
      },
    );
    expect(output).toMatch(/allows this file 2 such calls[^]*1 in "t\d"\n +1 in "t\d"/);
    expect([code, output]).toEqual([1, expect.stringMatching(/1 failed[^]*2 passed/)]);
  });

  test("nothing counts twice: a retry, a repeat, another file's use of a shared test, or an earlier run", async () => {
    const first = await watched(
      onPlaywright,
      {
        "shared.js": `module.exports = () => { ${warns(1)} };`,
        "a.test.js": `test.describe.configure({ mode: "serial", retries: 1 }); require("./shared")();
          test("flaky", async ({}, { retry, repeatEachIndex }) => {
            await log("warn", "known");
            if (!retry && !repeatEachIndex) throw new Error("x");
          });`,
        "b.test.js": `require("./shared")();`,
        "baseline.json": baseline({ a: 2, b: 1 }),
      },
      { options: `{ baseline: "baseline.json" }`, args: ["--repeat-each=2"] },
    );
    const project = first.project.write({
      "b.test.js": `test("new", () => log("warn", "known"));`,
    });
    // Chromium puts a socket there, whose path must be short. So it cannot be in the project.
    const env = { TMPDIR: fs.mkdtempSync(path.join(os.tmpdir(), "t-")) };
    const second = await onPlaywright.run(project, { args: ["b.test"], env });
    const left = fs.readdirSync(env.TMPDIR).filter((name) => name.startsWith("mock-"));
    fs.rmSync(env.TMPDIR, { recursive: true });
    expect([first.failures, second.failures]).toEqual([[], []]);
    expect(left).toEqual([]);
  });

  test("a code that is too deep to print tells two problems apart", async () => {
    const logs = (code) =>
      `test("${code}", () => log("warn", "Query failed", { errors: [{ extensions: { at: { code: "${code}" } } }] }));`;
    const known = { "Query failed {errors: [ { extensions: [Object] } ]} {code: 'NOT_FOUND'}": 2 };
    const run = await watched(
      onPlaywright,
      {
        "a.test.js": logs("NOT_FOUND") + logs("FORBIDDEN"),
        "baseline.json": JSON.stringify({ version: 3, files: { "a.test.js": { warn: known } } }),
      },
      { options: `{ baseline: "baseline.json" }` },
    );
    expect([run.test("NOT_FOUND").status, run.test("FORBIDDEN").message]).toEqual([
      "passed",
      expect.stringContaining("new since the baseline"),
    ]);
  });

  describe("a stale entry", () => {
    const quiet = `const { test } = require("mock-console-kit/playwright");`;
    const stale = (args, source = `test("a", () => {}); test("b", () => {});`) =>
      watched(
        onPlaywright,
        { "a.test.js": quiet + source, "baseline.json": baseline({ a: 1 }) },
        {
          options: `{ baseline: { file: "baseline.json", failOnStale: true } }`,
          reporters: REPORTER,
          args,
        },
      );

    test("fails however the flags are spelt, and whatever the source mentions", async () => {
      const args = "--max-failures 5 --repeat-each 1 -xj1 --global-timeout=99000".split(" ");
      const { code, output } = await stale(args, `test("is not test.only()", () => {});`);
      expect([code, output]).toEqual([1, expect.stringContaining("allows more of 1 message")]);
    });

    test.each([
      ["a filter", ["--max-failures=5", "a.test"], undefined],
      [".only", [], `test.describe["on" + "ly"](() => test("a", () => {})); test("b", () => {});`],
    ])("is kept under %s, and the summary says so", async (_, args, source) => {
      const { code, output } = await stale(args, source);
      expect([code, output.replace(/\s+/g, " ")]).toEqual([0, expect.stringContaining(SKIPPED)]);
    });

    test("fails merge-reports, but only with every shard", async () => {
      const { project } = await stale(["--list"]);
      const merges = [];
      for (const shard of [1, 2]) {
        await onPlaywright.run(project, {
          reporters: `${REPORTER} ["blob", { outputFile: "blobs/${shard}.zip" }],`,
          args: ["--fully-parallel", `--shard=${shard}/2`],
        });
        project.write({ "merge.config.js": `module.exports = { reporter: [${REPORTER}] };` });
        const cli = installed("@playwright/test/cli.js");
        merges.push(await project.node([cli, "merge-reports", "-c", "merge.config.js", "blobs"]));
      }
      expect(merges).toEqual([
        { code: 0, output: expect.stringContaining("skipped") },
        { code: 1, output: expect.stringContaining("allows more of 1 message") },
      ]);
    });
  });

  test("the summary has a page's throw and a first attempt's error, which counts against no limit", async () => {
    const { code, output } = await watched(
      onPlaywright,
      {
        "a.test.js": `test("a", async ({ page }, { retry }) => {
          await log("warn", "each time");
          if (!retry) { await log("error", "first" + " alone"); throw new Error("x"); }
          await Promise.all([page.waitForEvent("pageerror"), page.setContent("<script>throw new Error('thrown')</script>")]);
        });`,
      },
      {
        options: `{ failOn: [] }`,
        reporters: `["mock-console-kit/reporter", { groupRepeats: true, rules: [{ match: "first", group: "First", failAfter: 0 }] }],`,
        args: ["--retries=1"],
      },
    );
    expect(output).toMatch(/ERROR +1 First[^]*WARN +1 each time[^]*PAGEERROR +1 Error: thrown/i);
    expect(code).toBe(0);
  });
});
