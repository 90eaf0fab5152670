// What Playwright's reporter must not take for a file that has gone quiet.
const { when } = require("../support/project");
const { onPlaywright, watched } = require("../support/runners");

const FILE = "baseline.json";
const BASELINE = JSON.stringify({ version: 3, files: { "a.test.js": { warn: { old: 1 } } } });
const OURS = `const { test } = require("mock-console-kit/playwright");`;
const TWO = `${OURS} test("runs", () => {}); test("would log", () => {});`;

async function prune(files, config) {
  const run = await watched(
    onPlaywright,
    { [FILE]: BASELINE, ...files },
    {
      reporters: `["mock-console-kit/reporter", { baseline: "${FILE}" }],`,
      env: { MOCK_CONSOLE_BASELINE: "prune" },
      config,
    },
  );
  return { code: run.code, kept: run.project.read(FILE) === BASELINE, output: run.output };
}

when(onPlaywright.version)("prune on Playwright", () => {
  test.each([
    ["all tests", false, TWO, ""],
    ["test.only", true, TWO.replace(`test("runs"`, `test.only("runs"`), ""],
    ["a grep in the config", true, TWO, "grep: /runs/"],
  ])("with %s keeps the entry: %s", async (_, kept, source, config) => {
    expect(await prune({ "a.test.js": source }, config)).toMatchObject({ code: 0, kept });
  });

  test("fails, and changes nothing, when one file's tests never report", async () => {
    const plain = `require("@playwright/test").test("unwatched", () => {});`;
    expect(await prune({ "a.test.js": TWO, "b.test.js": plain })).toEqual({
      code: 1,
      kept: true,
      output: expect.stringMatching(/FAILED Cannot see the pages of 1 test.* in b\.test\.js\./),
    });
  });
});
