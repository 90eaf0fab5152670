const { transformSync } = require("esbuild");
const { installed, Project, versionOf, when } = require("../support/project");

const SUITE = transformSync(
  `const assert = require("node:assert");
  const mockConsole = require("mock-console-kit");
  const { error } = console;

  it("swallows and asserts", () => {
    {
      using mock = mockConsole("error", ["expected"]);
      console.error("expected", 1);
      assert.deepStrictEqual(console.error.mock.calls, [["expected", 1]]);
      mock.assertExpected();
    }
    assert.strictEqual(console.error, error);
  });
  it("explains", () => {
    const mock = new mockConsole.MockConsole("error", ["missing"]);
    mock.restore();
    assert.throws(() => mock.assertExpected(), /1 pattern never matched/);
  });
  let output;
  it("starts capturing stdout", async () => {
    output = mockConsole("stdout");
    process.stdout.write("cap" + "tured");
  });
  it("has not captured the report", async () => {
    await new Promise((resolve) => setTimeout(resolve, 50));
    output.restore();
    assert.strictEqual(output.text, "stdout: cap" + "tured");
  });`,
  { target: "node20" },
).code;

test.each([[["--test"]], [[]]])("the mock works under node:test %j", async (flags) => {
  const project = new Project({ "a.test.js": `const { it } = require("node:test");\n${SUITE}` });
  const { code, output } = await project.node([...flags, "--test-reporter=tap", "a.test.js"]);
  expect(output).toMatch(/ok 3 - starts capturing stdout[^]*# pass 4\n# fail 0/);
  expect(code).toBe(0);
});

when(versionOf("mocha"), test)("the mock works under Mocha", async () => {
  const project = new Project({ "a.test.js": SUITE });
  const { code, output } = await project.node([installed("mocha/bin/mocha.js"), "a.test.js"]);
  expect(output).toMatch(/starts capturing stdout[^]*4 passing/);
  expect(code).toBe(0);
});

test("importing the root or the route has no side effect, and loads no spy library", async () => {
  const { output } = await new Project({
    "main.js": `const state = () => [Reflect.ownKeys(globalThis).length, ...Object.values(console)];
      const before = state();
      const root = require("mock-console-kit");
      const route = require("mock-console-kit/route");
      require("node:assert").deepStrictEqual(state(), before);
      route.routeConsole({ mute: true })();
      const loaded = () => Object.keys(require.cache).some((path) => path.includes("jest-mock"));
      const early = loaded();
      root()();
      console.log(early, loaded(), root.default === root, Object.keys(route).join());`,
  }).node(["main.js"]);
  expect(output).toBe("false true true createMemoryConsole,routeConsole\n");
});

test("the ESM and CommonJS copies cooperate", async () => {
  const { output } = await new Project({
    "main.mjs": `import { createRequire } from "node:module";
      import mockConsole from "mock-console-kit";
      const { log } = console;
      const first = mockConsole("log", ["a"]);
      const second = createRequire(import.meta.url)("mock-console-kit")("log", ["b"]);
      first.restore();
      console.log("a");
      second.restore();
      console.log(second.text, console.log === log);`,
  }).node(["main.mjs"]);
  expect(output).toBe("a\nlog: a true\n");
});

test.each([
  [`require("mock-console-kit/jest").watchConsole()`, "watchConsole"],
  [`require("mock-console-kit/fail-on-console")()`, "failOnConsole"],
  ...(versionOf("vitest")
    ? [[`import("mock-console-kit/vitest").then((entry) => entry.watchConsole())`, "watchConsole"]]
    : []),
])("%s with no runner is an error", async (source, name) => {
  const { code, output } = await new Project({ "main.js": source }).node(["main.js"]);
  expect(output).toContain(`TypeError: ${name}: no test runner is active. Call it from a file in`);
  expect(code).toBe(1);
});
