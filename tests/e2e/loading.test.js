const fs = require("node:fs");
const { installed, JEST, Project, versionOf, when } = require("../support/project");

const USE = `test("uses the package", () => {
  const mockConsole = require("mock-console-kit");
  mockConsole("error");
  console.error("seen");
  expect(console).toHaveLoggedExactly([{ from: "a.test.js" }]);
  expect(() => mockConsole("warning")).toThrow(TypeError);
});`;

const NOISY = `test("noisy", () => { console.warn("surprise"); });`;

when(JEST)("loading under Jest", () => {
  test("the setup entry and the root load one core between them", async () => {
    const run = await new Project({
      "a.test.js": `${USE}
        test("one copy", () => {
          mockConsole = require("mock-console-kit");
          const extended = globalThis[Symbol.for("$$jest-matchers-object")].matchers;
          expect(extended.toHaveLoggedNothing).toBe(mockConsole.matchers.toHaveLoggedNothing);
        });`,
    }).jest({ setup: ["mock-console-kit/jest"] });
    expect([run.failures, run.passed]).toEqual([[], 2]);
  });

  test("it works under a path with a space", async () => {
    const project = new Project({ "my app/a.test.js": USE });
    const home = project.path("my app/node_modules/mock-console-kit");
    fs.cpSync(installed("mock-console-kit"), home, { recursive: true });
    const run = await project.jest({ setup: ["mock-console-kit/jest"] });
    expect([run.failures, run.passed]).toEqual([[], 1]);
  });

  test("it loads where Node has no getBuiltinModule", async () => {
    const run = await new Project({
      "setup.js": `process.getBuiltinModule = undefined; require("mock-console-kit/jest");`,
      "a.test.js": `${USE}
        test("formats as Node does", () => {
          require("mock-console-kit")("table");
          console.table([1]);
          expect(console).toHaveLoggedMatching("(index)");
        });`,
    }).jest({ setup: ["./setup.js"] });
    expect([run.failures, run.passed]).toEqual([[], 2]);
  });

  test("automock does not switch the watch off", async () => {
    const run = await new Project({
      "setup.js": `jest.requireActual("mock-console-kit/jest").watchConsole();`,
      "a.test.js": NOISY,
    }).jest({ setup: ["./setup.js"], config: "automock: true" });
    expect(run.test("noisy").message).toContain("warn  surprise");
  });

  when(JEST >= 29, test)(
    "the baseline and the failure text load once, whatever a test does to fs and the modules",
    async () => {
      const sabotage = `jest.mock("fs"); jest.mock("node:fs"); jest.resetModules();
        jest.spyOn(jest.requireActual("fs"), "readFileSync").mockReturnValue("");`;
      const project = new Project({
        "setup.js": `require("mock-console-kit/jest").watchConsole({ baseline: "b.json" });`,
        "b.json": JSON.stringify({ version: 2, files: { "a.test.js": { warn: { known: 1 } } } }),
        "a.test.js": `afterEach(() => jest.restoreAllMocks());
          test("known", () => { console.warn("known"); jest.resetModules(); });
          test("noisy", () => { ${sabotage} console.warn("surprise"); });`,
        "b.test.js": `afterAll(() => { jest.resetModules(); console.warn("at the end"); });
          test("sandbox", () => {
            expect(Object.keys(require.cache).filter((path) => path.includes("on-demand"))).toEqual([]);
          });`,
      });
      const run = await project.jest({ setup: ["./setup.js"] });
      expect(run.test("noisy").message).toMatch(/warn {2}surprise[^]*new since the baseline/);
      expect(run.file("b").message).toMatch(/in afterAll[^]*warn {2}at the end/);
      expect([run.test("known").message, run.test("sandbox").message]).toEqual(["", ""]);
    },
  );

  when(JEST >= 29, test).each([
    ["jest", "{ watchConsole as start }"],
    ["fail-on-console", "start"],
  ])("/%s works in native ESM, with the usual mapping of .js imports", async (entry, names) => {
    const run = await new Project({
      "setup.mjs": `import ${names} from "mock-console-kit/${entry}"; start();`,
      "a.test.mjs": NOISY,
    }).jest({
      setup: ["./setup.mjs"],
      nodeArgs: ["--experimental-vm-modules"],
      config: `moduleFileExtensions: ["mjs", "js"], moduleNameMapper: { "^([.]/.*)[.]js$": "$1" }`,
    });
    expect(run.test("noisy").message).toContain("warn  surprise");
  });

  when(versionOf("esbuild"), test)("a bundler can take it in", async () => {
    const project = new Project({
      "source.js": `test("bundled", () => {
        const mock = require("mock-console-kit")("error");
        console.error("seen");
        expect(mock.text).toBe("error: seen");
      });`,
    });
    require(installed("esbuild")).buildSync({
      entryPoints: [project.path("source.js")],
      outfile: project.path("a.test.js"),
      bundle: true,
      platform: "node",
      external: ["@jest/globals"],
    });
    const run = await project.jest();
    expect([run.failures, run.passed]).toEqual([[], 1]);
  });
});
