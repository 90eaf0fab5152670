const fs = require("node:fs");
const { installed, JEST, Project, versionOf, VITEST, when } = require("../support/project");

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
          const cores = Object.keys(require.cache).filter((path) => path.includes("mock-console-kit"))
            .filter((path) => /^var Origin = /m.test(require("fs").readFileSync(path, "utf8")));
          if (${JEST} >= 29) expect(cores).toHaveLength(1);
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
            expect(Object.keys(require.cache).filter((path) => /dist.(baseline|failure-text)/.test(path))).toEqual([]);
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

when(VITEST >= 3.02)("loading under Vitest", () => {
  let run;
  beforeAll(async () => {
    const loaded = `const loaded = () => Object.keys(require("module")._cache).flatMap((path) => /kit.dist.([a-z-]+)\\.js$/.exec(path)?.[1] ?? []).sort();`;
    const file = (options, rest) =>
      `import { watchConsole } from "mock-console-kit/vitest"; watchConsole(${options}); ${loaded} ${rest}`;
    const baseline = (version) =>
      JSON.stringify({ version, files: { "a.test.js": { warn: { x: 1 } } } });
    run = await new Project({
      "new.json": baseline(3),
      "old.json": baseline(2),
      "quiet.test.js": file(
        "",
        `test("quiet", () => { console.warn("x"); expect(console).toHaveWarnedMatching("x"); }); test("has nothing", () => { expect(loaded()).toEqual([]); });`,
      ),
      "new.test.js": file(
        `{ baseline: "new.json" }`,
        `test("has the baseline", () => { expect(loaded()).toEqual(["baseline"]); });`,
      ),
      "a.test.js": file(
        `{ baseline: "old.json" }`,
        `test("has the old shapes", () => { console.warn("x"); expect(loaded()).toEqual(["baseline", "old-shapes"]); });`,
      ),
      "spied.test.js": file(
        "",
        `test("spies", () => {
        vi.spyOn(require("fs"), "readFileSync").mockReturnValue("");
        vi.spyOn(process, "cwd").mockReturnValue("/elsewhere");
        console.warn("surprise");
      }); afterAll(() => { vi.restoreAllMocks(); });`,
      ),
      "wrong.test.js": `import "mock-console-kit/jest"; test("never runs", () => {});`,
    }).vitest({ setup: ["mock-console-kit/vitest"] });
  });

  test.each(["has nothing", "has the baseline", "has the old shapes"])(
    "a passing file loads only the parts that it needs: it %s",
    (title) => expect(run.test(title)).toMatchObject({ status: "passed", message: "" }),
  );

  test("a failure gets its text, whatever the test has done to fs and the working folder", () =>
    expect(run.test("spies").message).toMatch(/warn {2}surprise\s+logged at spied\.test\.js:/));

  test("Jest's entry is refused with the right name", () =>
    expect(run.file("wrong").message).toContain('this is Vitest. Use "mock-console-kit/vitest"'));
});
