const fs = require("node:fs");
const { watched } = require("../support/runners");
const { conform, fails, okPass, statuses } = require("./conform");

const FILE = "baseline.json";
const OPTIONS = `{ baseline: "${FILE}" }`;
const mode = (name) => ({ MOCK_CONSOLE_BASELINE: name });
const baseline = (files, version = 3) => ({ [FILE]: JSON.stringify({ version, files }) });
const stored = ({ project }) => JSON.parse(project.read(FILE));

const CHANGED = {
  ...baseline({
    "changed.test.js": { warn: { same: 1, fewer: 3, more: 1, fixed: 1 } },
    "partly.test.js": { warn: { unmeasured: 1 } },
    "deleted.test.js": { error: { x: 1 } },
  }),
  "changed.test.js": `test("logs", () => { for (const text of ["same", "fewer", "more"]) console.warn(text); });`,
  "partly.test.js": `test("runs", () => {}); test.skip("skipped", () => { console.warn("unmeasured"); });`,
  "grown.test.js": `test("grows", () => { console.warn("new 1"); console.assert(false, "old"); console.error("asserted"); expect(console).toHaveErroredMatching("asserted"); });`,
};

const ROWS = [
  {
    alone: true,
    run: { options: OPTIONS },
    files: {
      ...baseline({
        "a.test.js": {
          warn: { "<<known>> #": 2, "at import": 1, "session k3j9x0aa expired": 1 },
          assert: { "Assertion failed: old": 1 },
        },
        "old-name.test.js": { error: { moved: 2 } },
        "other.test.js": { warn: { "of a library": 1 } },
      }),
      "a.test.js": `console.warn("at import");
        test("ok: asserts one", () => { console.warn(mark("known"), 0); expect(console).toHaveWarnedMatching("known"); });
        test("ok: has known noise", () => { console.warn(mark("known"), 1); console.assert(false, "old"); });
        test("fails by itself", () => { console.warn(mark("known"), 2); throw new Error("x"); });
        test("has one too many", () => { console.warn(mark("known"), 3); });
        test("has a new one", () => { console.error("fresh"); });
        test("has another file's", () => { console.warn("of a library"); console.warn("of a library"); });
        test("has an id", () => { console.warn("session zz81mq7p expired"); });`,
      "added.test.js": `console.warn("at import"); test("ok: is new, and logs only at import", () => {});`,
      "new-name.test.js": `test("was renamed", () => { console.error("moved"); console.error("moved"); });`,
    },
    checks: {
      "excuses known noise, and holds it like any log"(run) {
        okPass(3)(run);
        expect(run.file("added").status).toBe("passed");
        expect(run.test("fails by itself").errors).toHaveLength(1);
        expect(["<<known>> 1", "<<known>> 2", "at import:"].map(run.count)).toEqual([0, 1, 0]);
      },
      "fails the test that goes beyond it, with the usual failure"(run) {
        fails("has one too many", "1 unexpected console call:\n  warn  <<known>> 3")(run);
        fails("has one too many", "The baseline allows this file 2 such calls")(run);
        fails("has one too many", "give the baseline counts: false, or add a rule")(run);
        fails("has a new one", "This is new since the baseline.")(run);
      },
      "says when other entries have the message": fails(
        "has another file's",
        "The baseline has this message for 1 other file, but not for this one.",
      ),
      "recognises a renamed file": fails(
        "was renamed",
        "new-name.test.js looks like old-name.test.js, renamed.",
      ),
      async "offers a volatile line that works when pasted"(run, runner) {
        const { message } = run.test("has an id");
        expect(message).toContain(
          "- session k3j9x0aa expired\n+ session zz81mq7p expired\n          ^^^^^^^^\n",
        );
        const options = `{ baseline: { file: "${FILE}", ${/volatile: \[.*\]/.exec(message)[0]} } }`;
        const files = Object.fromEntries(
          [FILE, "a.test.js"].map((name) => [name, run.project.read(name)]),
        );
        expect((await watched(runner, files, { options })).test("has an id").status).toBe("passed");
      },
    },
  },
  {
    run: { options: OPTIONS, env: mode("update") },
    files: CHANGED,
    checks: {
      "an update fails nothing that it records, and keeps what it could not measure"(run) {
        expect([run.code, stored(run).files]).toEqual([
          0,
          {
            "changed.test.js": { warn: { same: 1, fewer: 1, more: 1 } },
            "deleted.test.js": { error: { x: 1 } },
            "grown.test.js": { warn: { "new #": 1 }, assert: { "Assertion failed: old": 1 } },
            "partly.test.js": { warn: { unmeasured: 1 } },
          },
        ]);
      },
      "an update says what it has accepted, with its file"(run) {
        expect(run.count("grown.test.js: WARN (new, 1) new 1")).toBe(1);
      },
    },
  },
  {
    run: { options: OPTIONS, env: mode("prune") },
    files: CHANGED,
    checks: {
      "prune lowers and removes, and accepts nothing new"(run) {
        fails("grows", "2 unexpected console calls")(run);
        expect(run.count("changed.test.js: WARN (1 → 0) fixed")).toBe(1);
        expect(stored(run).files).toEqual({
          "changed.test.js": { warn: { same: 1, fewer: 1, more: 1 } },
          "deleted.test.js": { error: { x: 1 } },
          "partly.test.js": { warn: { unmeasured: 1 } },
        });
      },
    },
  },
  {
    run: { options: `{ baseline: { file: "${FILE}", failOnStale: true } }` },
    files: { ...CHANGED, "grown.test.js": `test("quiet", () => {});` },
    checks: {
      "failOnStale fails a file that ran whole and logged less"(run) {
        expect(run.output).toMatch(
          /allows more of 2 messages than this file logs:\s+warn \(3 → 1\) fewer\s+warn \(1 → 0\) fixed/,
        );
        expect([run.code, run.count("unmeasured")]).toEqual([1, 0]);
      },
    },
  },
  {
    alone: true,
    needs: ["retries"],
    run: { options: OPTIONS },
    files: {
      ...baseline({ "a.test.js": { warn: { "item# in <path>": 1 } } }, 1),
      "a.test.js": `mocker.retryTimes?.(1);
        let tries = 0;
        const body = () => { console.warn("item7 in /a/b"); if (!tries++) throw new Error("flaky"); };
        if (mocker.retryTimes) test("retried", body); else test("retried", { retry: 1 }, body);`,
    },
    checks: {
      "a retry gets its allowance back, in format 1 too": (run) =>
        expect([run.code, statuses(run)]).toEqual([0, ["passed"]]),
      "a file that uses old lines says so once": (run) =>
        expect(run.count("has lines in an old format")).toBe(1),
    },
  },
  {
    alone: true,
    run: { options: OPTIONS, env: mode("update") },
    files: {
      [FILE]: `{ "version": 2, "files": { "other": 5 } }`,
      "a.test.js": `test("a", () => { console.warn("x"); });`,
    },
    checks: {
      "a corrupt baseline stops the run, and is left untouched"(run) {
        expect([run.code, run.passed, stored(run).files]).toEqual([1, 0, { other: 5 }]);
        expect(run.output).toContain('is corrupt: "other" is 5, not an object');
      },
    },
  },
  {
    alone: true,
    run: { options: OPTIONS },
    files: { "a.test.js": `test("a", () => {});` },
    checks: {
      "a missing baseline says how to create it"(run) {
        expect(run.output).toContain(
          "To create it, run the tests once with MOCK_CONSOLE_BASELINE=update.",
        );
        expect([run.code, fs.existsSync(run.project.path(FILE))]).toEqual([1, false]);
      },
    },
  },
];

// A browser cannot write files. Its baseline is tested with the reporter.
conform(
  "the watch's baseline",
  ROWS.map((row) => ({ ...row, needs: ["node", ...(row.needs ?? [])] })),
);
