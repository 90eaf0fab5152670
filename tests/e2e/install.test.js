const fs = require("node:fs");
const { installed, JEST, Project, versionOf, VITEST, when } = require("../support/project");

const manifest = JSON.parse(fs.readFileSync(installed("mock-console-kit/package.json")));
const SUBPATHS = Object.keys(manifest.exports).map((path) => `mock-console-kit${path.slice(1)}`);

// The matrix installs beside real old runners, where npm enforces these.
test("no peer dependency has a range, and all are optional", () => {
  for (const [name, range] of Object.entries(manifest.peerDependencies)) {
    expect([name, range, manifest.peerDependenciesMeta[name]]).toEqual([
      name,
      "*",
      { optional: true },
    ]);
  }
});

test("each entry that loads without its runner has its exports", async () => {
  const { output } = await new Project({
    "main.mjs": `import { createRequire } from "node:module";
      const require = createRequire(import.meta.url);
      const names = (exported) => Object.keys(exported).sort().join();
      for (const path of ["", "/jest", "/jest-globals", "/fail-on-console", "/reporter", "/filter-reporter", "/route", "/mocha", "/node-test"]) {
        const [esm, cjs] = [await import("mock-console-kit" + path), require("mock-console-kit" + path)];
        console.log(path, names(esm), names(cjs) === names(esm), typeof cjs);
      }`,
  }).node(["main.mjs"]);
  expect(output.trim().split("\n")).toEqual([
    "MockConsole,default,matchers,mockConsole true function",
    "/jest watchConsole true object",
    "/jest-globals watchConsole true object",
    "/fail-on-console default true function",
    "/reporter default true function",
    "/filter-reporter default true function",
    "/route createMemoryConsole,routeConsole true object",
    "/mocha watchConsole true object",
    "/node-test watchConsole true object",
  ]);
});

test("a release with other shapes in its store is treated as anyone else's wrapper", async () => {
  const project = new Project({
    "main.js": `const { log } = console;
      const outer = require("other-release")("log", ["a"]);
      const inner = require("mock-console-kit")("log", ["b"]);
      for (const text of "abc") console.log(text);
      inner();
      outer();
      const stores = Object.getOwnPropertySymbols(globalThis).filter((key) => /mock-console-kit/.test(key.description));
      console.log(inner.counts.errors, outer.counts.errors, console.log === log, stores.length);`,
  });
  fs.cpSync(installed("mock-console-kit"), project.path("node_modules/other-release"), {
    recursive: true,
  });
  const dist = "node_modules/other-release/dist";
  for (const name of fs.readdirSync(project.path(dist)).filter((one) => one.endsWith(".js"))) {
    const source = project.read(`${dist}/${name}`);
    const other = source.replace(/mock-console-kit\/\$\{\w+\}`/, "mock-console-kit/0`");
    project.write({ [`${dist}/${name}`]: other });
  }
  expect((await project.node(["main.js"])).output).toBe("c\n3 2 true 2\n");
});

when(JEST >= 26)("on Jest", () => {
  test("every subpath resolves", async () => {
    const run = await new Project({
      "a.test.js": `test.each(${JSON.stringify(SUBPATHS)})("%s", (path) => { require.resolve(path); });`,
    }).jest();
    expect([run.failures, run.passed]).toEqual([[], SUBPATHS.length]);
  });

  test("the reporter and /fail-on-console work by their names", async () => {
    const run = await new Project({
      "setup.js": `require("mock-console-kit/fail-on-console")();`,
      "a.test.js": `test("noisy", () => { console.log("chatter"); console.warn("surprise"); });`,
    }).jest({
      setup: ["./setup.js"],
      config: `reporters: [["mock-console-kit/reporter", { rules: [{ match: "chatter", group: "Chatter" }] }], "default"]`,
    });
    expect(run.test("noisy").message).toContain("Expected test not to call console.warn()");
    expect(run.output).toContain("LOG 1 Chatter");
  });
});

when(JEST && JEST < 26, test)("the entry says that this Jest is too old", async () => {
  // Jest 24 does not read a .cjs config.
  const config = { testEnvironment: "node", setupFilesAfterEnv: ["mock-console-kit/jest"] };
  const run = await new Project({
    "package.json": JSON.stringify({ jest: config }),
    "a.test.js": `test("a", () => {});`,
  }).node([installed("jest/bin/jest.js")]);
  expect(run.output).toContain("this version of Jest is too old. Upgrade to Jest 26 or later.");
  expect(run.code).toBe(1);
});

when(VITEST && VITEST < 3.02, test)("the entry says that this Vitest is too old", async () => {
  const project = new Project({ "a.test.js": `test("a", () => {});` });
  const run = await project.vitest({ setup: ["mock-console-kit/vitest"] });
  expect(run.output).toMatch(/Vitest [\d.]+ is too old. Upgrade to 3.2 or later./);
  expect(run.code).toBe(1);
});

when(versionOf("typescript"), test).each([
  ["nodenext", "nodenext"],
  ...(versionOf("typescript") < 6 ? [["commonjs", "node10"]] : []),
])(
  "a namespace import compiles and runs as CommonJS (%s, %s)",
  async (module, moduleResolution) => {
    // With no types of Node's, and with ours checked too.
    const compilerOptions = {
      module,
      moduleResolution,
      strict: true,
      esModuleInterop: true,
      target: "es2022",
      types: [],
    };
    const project = new Project({
      "tsconfig.json": JSON.stringify({ compilerOptions }),
      "a.ts": `import * as kit from "mock-console-kit";
      import * as route from "mock-console-kit/route";
      import * as failing from "mock-console-kit/fail-on-console";
      import Reporter from "mock-console-kit/reporter";
      import type { WatchOptions } from "mock-console-kit/jest";
      import "mock-console-kit/dist/setupTestFramework.js";
      export const options: [WatchOptions, failing.InitOptions, kit.ConsoleMatchers<void>?] = [{}, {}];
      const mock: kit.MockConsole = kit.mockConsole("warn");
      new kit.MockConsole().restore();
      kit.default().restore();
      console.log(mock.counts.errors, typeof route.routeConsole, typeof failing.default, typeof Reporter);`,
    });
    expect(await project.node([installed("typescript/bin/tsc")])).toEqual({ code: 0, output: "" });
    expect((await project.node(["a.js"])).output).toBe("0 function function function\n");
  },
);
