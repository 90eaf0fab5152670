const fs = require("node:fs");
const { levelsSuite } = require("../support/fail-on-console");
const { installed, JEST, MARK, Project, versionOf, when } = require("../support/project");

const MOCK_SUITE = `
const mockConsole = require("jest-mock-console");
const real = { ...console };
const mocked = () => ["log", "info", "warn", "error"].filter((level) => jest.isMockFunction(console[level]));

describe("by hand", () => {
  test.each([
    [undefined, ["log", "warn", "error"]],
    ["info", ["info"]],
    [["log", "info"], ["log", "info"]],
  ])("mocks %j", (levels, expected) => {
    const restore = mockConsole(levels);
    expect(mocked()).toEqual(expected);
    console[expected[0]]("hid" + "den", 1);
    expect(console[expected[0]].mock.calls).toEqual([["hid" + "den", 1]]);
    restore();
    expect(console[expected[0]]).toBe(real[expected[0]]);
  });
  test("takes implementations", () => {
    const warn = jest.fn();
    const restore = mockConsole({ log: (text) => text, warn });
    expect(console.log("back")).toBe("back");
    console.warn("w");
    expect(warn).toHaveBeenCalledWith("w");
    expect(console.warn).toHaveBeenCalledTimes(1);
    restore();
  });
  test("ignores a Jest object, and has a default for compilers", () => {
    (mockConsole.__esModule ? mockConsole.default : mockConsole)("log", jest);
    console.log.mockImplementation(() => 5);
    expect(console.log()).toBe(5);
  });
});
describe("automatically", () => {
  beforeAll(() => { mockConsole("info"); });
  test("mocks", () => { mockConsole("warn"); expect(mocked()).toEqual(["info", "warn"]); });
  test("ends a test's mock", () => { expect(mocked()).toEqual(["info"]); });
});
describe("later", () => {
  test("ends a describe's mock", () => { expect(mocked()).toEqual([]); });
});`;

/** A project in which the package `source` goes by the name jest-mock-console. */
function installedAs(source, files) {
  const project = new Project(files);
  fs.cpSync(fs.realpathSync(installed(source)), project.path("node_modules/jest-mock-console"), {
    recursive: true,
  });
  return project;
}

when(versionOf("jest-mock-console"))("a suite for jest-mock-console", () => {
  test.each([
    ["that package", "jest-mock-console", "dist/setupTestFramework.js"],
    ["this one", "mock-console-kit", "dist/setupTestFramework.js"],
    ["this one, without .js", "mock-console-kit", "dist/setupTestFramework"],
  ])("passes on %s", async (_, source, setup) => {
    const project = installedAs(source, { "a.test.js": MOCK_SUITE });
    const run = await project.jest({ setup: [`jest-mock-console/${setup}`] });
    expect([run.failures, run.passed, run.count("hidden")]).toEqual([[], 8, 0]);
  });
});

when(versionOf("jest-mock-console") && versionOf("typescript"))("its types", () => {
  test.each(["jest-mock-console", "mock-console-kit"])("compile on %s", async (source) => {
    const project = installedAs(source, {
      "a.ts": `import mockConsole, { MockObj, RestoreConsole } from "jest-mock-console";
        const own: MockObj = { log: (text) => text };
        const levels: (keyof Console)[] = ["log"];
        export const all: RestoreConsole[] = [mockConsole(), mockConsole(own), mockConsole(levels), () => {}];`,
      "tsconfig.json": `{ "compilerOptions": { "strict": true, "noEmit": true, "skipLibCheck": true, "types": [], "target": "es2020", "module": "commonjs" } }`,
    });
    expect(await project.node([installed("typescript/bin/tsc")])).toEqual({ code: 0, output: "" });
  });
});

const FAIL_SUITES = {
  "defaults.test.js": `failOnConsole();
    test("fails: error", () => { console.error(mark("unprinted")); });
    test("fails: warn", () => { console.warn("x"); });
    test("fails: trace", () => { console.trace("x"); });
    test("others print", () => { console.log(mark("log")); console.assert(false, "x"); });
    test("a spy takes it", () => { jest.spyOn(console, "error").mockImplementation(); console.error("x"); });
    test("fails: after the spy", () => { console.error("x"); });`,
  "levels.test.js": levelsSuite(`(method, bold) => "No " + bold(method) + " here"`),
  "callbacks.test.js": `failOnConsole({
      shouldFailOnAssert: true,
      silenceMessage: (message, method, { group, groups }) =>
        message === mark("silenced 1") || (group === "b" && groups.join() === "a,b" && method === "warn"),
      allowMessage: (message) => message === mark("allowed"),
      skipTest: ({ testName, testPath }) => testName === "is skipped" && testPath.endsWith("callbacks.test.js"),
    });
    test("is silenced", () => { console.error(mark("silenced %d"), 1); console.assert(false, mark("silenced 1")); });
    test("is silenced by group", () => { console.group("a"); console.group("b"); console.warn("x"); });
    test("fails: outside the group", () => { console.warn("x"); });
    test("is allowed", () => { console.error(mark("allowed")); });
    test("is skipped", () => { console.error(mark("skipped")); });`,
};

when(versionOf("jest-fail-on-console"))("a suite for jest-fail-on-console", () => {
  test.each(["jest-fail-on-console", "mock-console-kit/fail-on-console"])(
    "gets the same from %s",
    async (name) => {
      const project = new Project({
        "setup.js": `${MARK} globalThis.failOnConsole = require("${name}");`,
        ...FAIL_SUITES,
      });
      const run = await project.jest({ setup: ["./setup.js"] });
      const results = run.json.testResults.flatMap((file) => file.assertionResults);
      expect(results).toHaveLength(16);
      for (const { title, status } of results) {
        expect([title, status]).toEqual([title, title.startsWith("fails: ") ? "failed" : "passed"]);
      }
      expect(run.test("fails: warn").message).toMatch(
        /^Error: Expected test not to call console\.warn\(\)\./,
      );
      expect(results.flatMap((one) => one.failureMessages).join()).toContain(
        "No \x1b[1mdebug\x1b[22m here",
      );
      const printed = (text) => new RegExp(`console\\.\\w+\\n +<<${text}>>`).test(run.output);
      expect(["log", "info", "allowed", "unprinted", "silenced 1"].map(printed)).toEqual([
        true,
        true,
        true,
        false,
        false,
      ]);
    },
  );
});

when(versionOf("@wordpress/jest-console"), test)(
  "each matcher of @wordpress/jest-console has an exact counterpart",
  async () => {
    const page = fs.readFileSync(require.resolve("../../docs/migration.md"), "utf8");
    const rows = [
      ...page.matchAll(
        /^\| `(toHave(?:Errored|Warned|Informed|Logged)(?:With)?\(.*?\))` +\| `(.*?)` +\|$/gm,
      ),
    ];
    const verdicts = async (column, setup) => {
      const tests = rows.flatMap((row) =>
        ["error", "warn", "info", "log"].flatMap((level) =>
          [`"a", { b: 1 }`, `"a"`, `"a", { b: 2 }`].map(
            (logged) => `test("t", () => {
          const args = ["a", { b: 1 }];
          console.${level}(${logged});
          expect(console).${row[column]};
        });`,
          ),
        ),
      );
      const run = await new Project({ "setup.js": setup, "a.test.js": tests.join("\n") }).jest({
        setup: ["./setup.js"],
      });
      return run.tests.map(({ status }) => status);
    };
    const theirs = await verdicts(1, `require("@wordpress/jest-console");`);
    const ours = await verdicts(
      2,
      `require("mock-console-kit/jest").watchConsole({ failOn: ["error", "warn", "info", "log"] });`,
    );
    expect([rows.length, theirs.filter((status) => status === "passed").length]).toEqual([8, 16]);
    expect(ours).toEqual(theirs);
  },
);

when(JEST >= 29, test)(
  "/fail-on-console offers its own option for a call outside any test",
  async () => {
    const run = (options) =>
      new Project({
        "setup.js": `require("mock-console-kit/fail-on-console")({ ${options} });`,
        "a.test.js": `console.error("port " + process.pid + " is in use"); test("a", () => {});`,
      }).jest({ setup: ["./setup.js"] });
    const [offered] = /silenceMessage: .*/.exec((await run("")).output);
    expect((await run(offered)).code).toBe(0);
  },
);
