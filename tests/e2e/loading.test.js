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
  test.each([
    ["mock-console-kit", "mockConsole"],
    ["mock-console-kit/jest", "watchConsole"],
  ])("later test files reuse the compiled code of %s, and nothing else", async (entry, name) => {
    const source = `const exported = require("${entry}").${name};
      test("names its script", () => {
        expect([exported.used, exported instanceof Function]).toEqual([undefined, true]);
        exported.used = true;
        require("vm").runInThisContext("globalThis").probe = exported;
        const session = new (require("inspector").Session)();
        session.connect();
        session.post("Runtime.evaluate", { expression: "probe" }, (_, { result }) =>
          session.post("Runtime.getProperties", { objectId: result.objectId }, (_, found) => {
            const place = found.internalProperties.find((one) => one.name === "[[FunctionLocation]]");
            process.stderr.write("SCRIPT " + place.value.value.scriptId + "\\n");
          }));
        session.disconnect();
      });`;
    const files = [..."abcdef"].map((letter) => [`${letter}.test.js`, source]);
    const run = await new Project(Object.fromEntries(files)).jest();
    const scripts = run.output.match(/SCRIPT \d+/g);
    expect([run.failures, scripts.length]).toEqual([[], 6]);
    // V8 keeps the code once it has compiled it twice.
    expect(new Set(scripts).size).toBeLessThanOrEqual(2);
  });

  test("a stack names the bundle's own lines, also under a path with a space", async () => {
    const project = new Project({
      "my app/a.test.js": `${USE}
        test("prints a stack", () => {
          try { require("mock-console-kit")("warning"); } catch (error) { process.stderr.write(error.stack); }
        });`,
    });
    const home = project.path("my app/node_modules/mock-console-kit");
    fs.cpSync(installed("mock-console-kit"), home, { recursive: true });
    const run = await project.jest({ setup: ["mock-console-kit/jest"] });
    expect([run.failures, run.passed]).toEqual([[], 2]);

    const [, line] = /at refuse \(.*my.app.*index\.bundle\.js:(\d+):\d+\)/.exec(run.output);
    const lines = fs.readFileSync(`${home}/dist/index.bundle.js`, "utf8").split("\n");
    expect(lines[line - 1]).toContain("throw new TypeError");
  });

  test("a spy on readFileSync sees nothing of it", async () => {
    const run = await new Project({
      "a.test.js": `const spy = jest.spyOn(require("fs"), "readFileSync");
        require("mock-console-kit");
        const read = spy.mock.calls.filter(([path]) => String(path).includes(".bundle.js"));
        spy.mockRestore();
        test("no read", () => { expect(read).toEqual([]); }); ${USE}`,
    }).jest({ setup: ["mock-console-kit/jest"] });
    expect([run.failures, run.passed]).toEqual([[], 2]);
  });

  test.each([
    [
      "readFileSync is a stub",
      `require("fs"), "readFileSync", (path, ...rest) => /bundle/.test(path) ? "throw 1" : real(path, ...rest)`,
    ],
    ["Node has no getBuiltinModule", `process, "getBuiltinModule", undefined`],
    [
      "Function is another realm's",
      `globalThis, "Function", require("vm").runInThisContext("Function")`,
    ],
    [
      "code from strings is forbidden",
      `globalThis, "Function", new Proxy(Function, { construct() { throw new EvalError(); } })`,
    ],
  ])("it still loads where %s", async (_, replacement) => {
    const run = await new Project({
      "setup.js": `const [object, key, value] = [${replacement}];
        const real = object[key];
        object[key] = value;
        try {
          require("mock-console-kit/jest");
          require("mock-console-kit");
        } finally {
          object[key] = real;
        }`,
      "a.test.js": USE,
    }).jest({ setup: ["./setup.js"] });
    expect([run.failures, run.passed]).toEqual([[], 1]);
  });

  test.each([
    ["compiled once", ""],
    ["required", "process.getBuiltinModule = undefined;"],
  ])("automock does not switch the watch off where the bundle is %s", async (_, prelude) => {
    const run = await new Project({
      "setup.js": `${prelude} jest.requireActual("mock-console-kit/jest").watchConsole();`,
      "a.test.js": NOISY,
    }).jest({ setup: ["./setup.js"], config: "automock: true" });
    expect(run.test("noisy").message).toContain("warn  surprise");
  });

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
