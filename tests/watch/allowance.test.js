const fs = require("node:fs");
const { tmpdir } = require("node:os");
const { join } = require("node:path");
const { Collector } = require("../../src/runners/collector");
const { useScriptedRuns } = require("../support/scripted-run");
const { useTerminal } = require("../support/terminal");

const start = useScriptedRuns();
useTerminal();
let rootDir;
beforeEach(() => {
  rootDir = fs.mkdtempSync(join(tmpdir(), "allowance-"));
  fs.writeFileSync(join(rootDir, "a.test.js"), "");
});
afterEach(() => fs.rmSync(rootDir, { recursive: true }));

const warns =
  (...texts) =>
  () =>
    texts.forEach((text) => console.warn(text));
const stored = () => JSON.parse(fs.readFileSync(join(rootDir, "b.json"))).files;
const entry = (warn, name = "a.test.js") => ({ [name]: { warn } });
const ACCEPT = "To accept it as it is, run the tests with MOCK_CONSOLE_BASELINE=update.";

function held(files, { mode, baseline, ...runner } = {}) {
  if (files) fs.writeFileSync(join(rootDir, "b.json"), JSON.stringify({ version: 2, files }));
  return start(
    { baseline: { file: "b.json", ...baseline } },
    { rootDir, project: () => ({ rootDir, mode }), ...runner },
  );
}

test("tests use up the allowance, and a retry gets its share back", () => {
  const run = held(entry({ "slow #": 2 }));
  expect([
    run.test(warns("slow 1")),
    run.test(warns("slow 2")),
    run.test(warns("slow 3"), { previous: run.last }),
  ]).toEqual(["", "", ""]);
  expect(run.test(warns("slow 4"))).toContain(
    `\n\nThe baseline allows this file 2 such calls, and it has made more.\n${ACCEPT}`,
  );
  expect(run.test(warns("fast"))).toContain(`\n\nThis is new since the baseline.\n${ACCEPT}`);
  expect([run.end(), stored()]).toEqual(["", entry({ "slow #": 2 })]);
});

test("a similar message that has gone suggests volatile, which then works", () => {
  const files = entry({ "session k3j9x0aa expired": 1 });
  const run = held(files);
  const [offered] = /volatile: \[.*\]/.exec(run.test(warns("session zz81mq7p expired")));
  run.end();
  expect(
    held(files, { baseline: eval(`({ ${offered} })`) }).test(warns("session zz81mq7p expired")),
  ).toBe("");
});

test("a renamed file is recognised", () => {
  expect(held(entry({ old: 1 }, "gone.test.js")).test(warns("old"))).toContain(
    "a.test.js looks like gone.test.js, renamed.",
  );
});

test.each([
  ["update", {}, { more: 2, fewer: 1, fresh: 1 }],
  ["prune", {}, { more: 1, fewer: 1 }],
  ["update", { cutShort: true }, { more: 2, fewer: 2, fixed: 1, fresh: 1 }],
])("%s with the coverage %j stores %j", (mode, coverage, expected) => {
  const run = held(
    { ...entry({ more: 1, fewer: 2, fixed: 1 }), ...entry({ x: 1 }, "gone.test.js") },
    { mode, baseline: { failOnStale: true } },
  );
  Object.assign(run.coverage, coverage);
  expect(run.test(warns("more", "more", "fewer", "fresh")) === "").toBe(mode === "update");
  expect([run.end(), stored()]).toEqual(["", entry(expected)]);
});

test("an update after a retry lowers nothing", () => {
  const run = held(entry({ once: 1 }), { mode: "update" });
  run.test(warns("once"));
  run.test(undefined, { previous: run.last });
  expect([run.end(), stored()]).toEqual(["", entry({ once: 1 })]);
});

test("failOnStale lists what was logged less", () => {
  const run = held(entry({ fewer: 2, same: 1 }), { baseline: { failOnStale: true } });
  run.test(warns("fewer", "same"));
  expect(run.end()).toBe(
    "The baseline allows more of 1 message than this file logs:\n  warn (2 → 1) fewer\n\nTo shrink it, run the tests with MOCK_CONSOLE_BASELINE=prune.",
  );
});

test("the same baseline, given again, keeps its counts", () => {
  const run = held(entry({ old: 1 }));
  run.test(warns("old"));
  run.watch({ baseline: "b.json", print: "never" });
  expect(run.test(warns("old"))).toContain("allows this file 1 such call,");
});

test("a reporter gets the counts, and does the writing", () => {
  const collector = new Collector({});
  const run = held(undefined, { mode: "update", collector });
  run.test(warns("old"));
  run.end();
  expect(collector.collection.baseline.measurement.noise).toMatchObject([
    { shape: "old", count: 1 },
  ]);
  expect(fs.readdirSync(rootDir)).toEqual(["a.test.js"]);
});

test.each([
  [
    undefined,
    {},
    "does not exist. To create it, run the tests once with MOCK_CONSOLE_BASELINE=update.",
  ],
  [
    undefined,
    { readFile: fs.readFileSync },
    '=update, and "mock-console-kit/reporter" in the reporters.',
  ],
  [
    {},
    { splitsFiles: true, mode: "prune" },
    "watchConsole: here only the reporter can prune the baseline.",
  ],
  [
    {},
    { splitsFiles: true, baseline: { failOnStale: true } },
    "only the reporter can find stale entries in the baseline.",
  ],
])("the baseline %j with %j is refused", (files, settings, message) => {
  expect(() => held(files, settings)).toThrow(message);
});

test("failOnStale passes a file that logs all that it may", () => {
  const run = held(entry({ same: 1 }), { baseline: { failOnStale: true } });
  expect([run.test(warns("same")), run.end()]).toEqual(["", ""]);
});

test("a runner that cannot say how much ran, or a file that fails to load, lowers nothing", () => {
  const files = entry({ old: 1 });
  held(files, { mode: "update", lifecycle: { coverage: undefined } }).end();
  expect(stored()).toEqual(files);
  held(files, { mode: "update" }).file.failToLoad();
  expect(stored()).toEqual(files);
});

test("calls past the record limit use up the allowance too", () => {
  const many = (count) => () => warns(...Array(count).fill("many"))();
  const files = entry({ many: 10_001 });
  const run = held(files);
  expect([run.test(many(10_001)), run.test(many(1))]).toEqual([
    "",
    expect.stringContaining("allows this file 10,001 such calls"),
  ]);
});

test("a message that the file still logs is not offered as the one that has changed", () => {
  const run = held(entry({ "session abc expired": 1 }));
  expect(run.test(warns("session abc expired", "session xyz expired"))).toContain(
    `This is new since the baseline.\n${ACCEPT}`,
  );
});

test("a file, or a level, that has no allowance is new", () => {
  const run = held(entry({ other: 1 }, "gone.test.js"));
  expect(run.test(warns("old"))).toContain("This is new since the baseline.");
  run.end();
  expect(held(entry({ old: 1 })).test(() => console.error("old"))).toContain("This is new since");
});

test("failOnStale lists ten messages, and leaves those that went over to their tests", () => {
  const stale = Object.fromEntries([..."abcdefghijk"].map((name) => [name, 1]));
  const run = held(entry(stale), { baseline: { failOnStale: true } });
  run.test(warns("Over"));
  const lines = run.end().split("\n");
  expect([lines[0], lines.at(-3)]).toEqual([
    "The baseline allows more of 11 messages than this file logs:",
    "  warn (1 → 0) j",
  ]);
});

test("a run that only checks leaves the file's bytes alone, also where tests are split", () => {
  const files = entry({ old: 1 });
  held(files, { splitsFiles: true }).end();
  expect(fs.readFileSync(join(rootDir, "b.json"), "utf8")).toBe(
    JSON.stringify({ version: 2, files }),
  );
});
