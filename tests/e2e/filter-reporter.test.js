const { JEST, Project, versionOf, when } = require("../support/project");

const FILES = {
  "a.test.js": `
    describe("Skipped", () => {
      test("left out by its ancestor", () => {});
      test("fails, and so stays", () => { throw new Error("x"); });
    });
    test.skip("Skipped", () => {});
    test.todo("left out by a RegExp");
    test("left out by a predicate", () => {});
    test("Skipped only in part", () => { console.log("x"); });`,
  "b.test.js": `test("Skipped", () => {});`,
  "c.test.js": `test("Skipped", () => {}); test.skip("pending", () => {});`,
  "crash.test.js": `throw new Error("cannot load");`,
  "reporters/spy.mjs": `import { writeFileSync } from "node:fs";
    export default class {
      seen = new Set();
      constructor(config, options) { this.options = options; }
      onRunStart() { this.seen.add("onRunStart"); }
      onTestStart() { this.seen.add("onTestStart"); }
      onTestCaseStart() { this.seen.add("onTestCaseStart"); }
      onTestCaseResult(test, { title }) { this.seen.add("case " + title); }
      onTestResult(test, result) {
        this.seen.add("file " + result.testFilePath.split("/").pop());
        for (const one of result.testResults) one.ancestorTitles.push("edited");
      }
      onRunComplete(contexts, run) {
        const counts = Object.fromEntries(Object.entries(run).filter(([key]) => key.startsWith("num")));
        writeFileSync(this.options.file, JSON.stringify({ seen: [...this.seen].sort(), counts }));
      }
      getLastError() { return this.options.error && new Error("inner"); }
    }`,
};
const EXCLUDE = `["Skipped", /RegExp$/g, ({ title }) => title.endsWith("predicate")]`;
const config = (inner, exclude = EXCLUDE) =>
  `reporters: [["mock-console-kit/filter-reporter", { exclude: ${exclude}, reporters: ${inner} }], "default"]`;

when(JEST >= 29)("the filter reporter", () => {
  test("forwards every hook with filtered copies and recomputed counts", async () => {
    const project = new Project(FILES);
    const run = await project.jest({
      config: config(`[["<rootDir>/reporters/spy.mjs", { file: "seen.json" }]]`),
    });
    expect(JSON.parse(project.read("seen.json"))).toEqual({
      seen: [
        "case Skipped only in part",
        "case fails, and so stays",
        "file a.test.js",
        "file c.test.js",
        "file crash.test.js",
        "onRunStart",
        "onTestCaseStart",
        "onTestStart",
      ],
      counts: {
        numTotalTests: 3,
        numPassedTests: 1,
        numFailedTests: 1,
        numPendingTests: 1,
        numTodoTests: 0,
        numTotalTestSuites: 3,
        numPassedTestSuites: 0,
        numFailedTestSuites: 2,
        numPendingTestSuites: 1,
        numRuntimeErrorTestSuites: 1,
      },
    });
    expect(run.output).toContain("1 failed, 2 skipped, 1 todo, 5 passed, 9 total");
    expect(project.read("result.json")).not.toContain("edited");
  });

  when(versionOf("jest-junit"), test)(
    "filters the real jest-junit and jest-html-reporter",
    async () => {
      const project = new Project(FILES);
      await project.jest({
        config: config(`["jest-junit", ["jest-html-reporter", { outputPath: "r.html" }]]`),
      });
      for (const report of ["junit.xml", "r.html"].map((name) => project.read(name))) {
        expect(report).toContain("fails, and so stays");
        expect(report).toContain("Skipped only in part");
        expect(report).not.toMatch(/left out|b\.test\.js/);
      }
      expect(project.read("junit.xml")).toMatch(/<testsuites [^>]*tests="3" failures="1"/);
      expect(project.read("r.html")).toContain("Tests (3)");
    },
  );

  test('wraps "default", and passes on an inner reporter\'s error', async () => {
    const project = new Project({
      ...FILES,
      "a.test.js": `test("a", () => {});`,
      "crash.test.js": `test("b", () => {});`,
    });
    const inner = `["default", ["./reporters/spy.mjs", { file: "seen.json", error: true }]]`;
    const run = await project.jest({ config: config(inner).replace(/, "default"\]$/, "]") });
    expect([run.code, run.count("1 skipped, 2 passed, 3 total") > 0]).toEqual([1, true]);
  });

  test.each([
    [config(`["jest-junti"]`), 'reporters[0]: cannot find "jest-junti" from'],
    [config(`[5]`), 'reporters[0]: 5 is not a reporter. Write "name" or ["name", { options }].'],
    [
      config(`["./package.json"]`),
      'reporters[0]: "./package.json" exports an Object, not a reporter class.',
    ],
    [
      config(`["default"]`, "[5]"),
      "exclude has 5. Pass a title, a RegExp, a function, or a list of these.",
    ],
    [config("undefined"), "reporters is missing."],
  ])("stops at the start for %s", async (options, message) => {
    const run = await new Project(FILES).jest({ config: options });
    expect([run.code, run.count("PASS")]).toEqual([1, 0]);
    expect(run.output).toContain(`mock-console-kit/filter-reporter: ${message}`);
  });
});
