const { JEST, Project, versionOf, VITEST, when } = require("../support/project");

const QUICK_START = `test("quick start", () => {
  const mock = mockConsole("error", ["expected"]);
  console.error("expected");
  expect(mock.expected()).toBe(true);
  expect(console).toHaveLoggedMatching("expected");
  mocker.clearAllMocks();
  expect(console.error).not.toHaveBeenCalled();
});
test("restored", () => { expect(console.error.mock).toBeUndefined(); });`;

when(JEST)("on Jest", () => {
  test.each([["--verbose=false"], ["--verbose"]])(
    "a call that is passed on shows the user's line (%s)",
    async (flag) => {
      const run = await new Project({
        "a.test.js": `test("a", () => {
        require("mock-console-kit")("all", []);
        console.log("first");
        console.error("second");
        console.table(["third"]);
      });`,
      }).jest({ args: [flag] });
      expect(run.output).toMatch(/first\s+at .*a\.test\.js:3:17/);
      expect(run.output).toMatch(/> 4 \| +console\.error/);
      expect(run.output).toMatch(/┘\s+at .*a\.test\.js:5:17/);
      expect(run.output).not.toContain("dist/");
    },
  );

  test("a mock can be made after a concurrent test has ended", async () => {
    const run = await new Project({
      "a.test.js": `const mockConsole = require("mock-console-kit");
        test.concurrent("quick", async () => {});
        test.concurrent("slow", async () => {
          await new Promise((resolve) => setTimeout(resolve, 30));
          mockConsole()();
        });`,
    }).jest();
    expect([run.failures, run.passed]).toEqual([[], 2]);
  });

  test("a stream mock that nobody restores leaves the report whole", async () => {
    const source = (name) => `test("${name}", async () => {
      require("mock-console-kit")(["stdout", "stderr"]);
      await new Promise((resolve) => setTimeout(resolve, 150));
    });`;
    const run = await new Project({ "a.test.js": source("a"), "b.test.js": source("b") }).jest();
    expect([run.count("PASS"), run.count("2 passed, 2 total")]).toEqual([2, 2]);
  });

  when(JEST >= 29, test)("works with injectGlobals: false", async () => {
    const run = await new Project({
      "a.test.js": `const { test, expect, jest: mocker } = require("@jest/globals");
        const { mockConsole } = require("mock-console-kit"); ${QUICK_START}`,
    }).jest({ setup: ["mock-console-kit/jest-globals"], config: "injectGlobals: false" });
    expect([run.failures, run.passed]).toEqual([[], 2]);
  });

  when(JEST >= 29, test)("works in native ESM", async () => {
    const run = await new Project({
      "setup.mjs": `import { watchConsole } from "mock-console-kit/jest-globals"; watchConsole();`,
      "a.test.mjs": `import { test, expect, jest as mocker } from "@jest/globals";
        import mockConsole from "mock-console-kit"; ${QUICK_START}
        test("noisy", () => { console.warn("surprise"); });`,
    }).jest({ setup: ["./setup.mjs"], nodeArgs: ["--experimental-vm-modules"] });
    expect(run.passed).toBe(2);
    expect(run.test("noisy").message).toContain("warn  surprise");
  });

  when(versionOf("jest-environment-jsdom"), test)("works under jsdom", async () => {
    const run = await new Project({
      "a.test.js": `const mockConsole = require("mock-console-kit"), mocker = jest; ${QUICK_START}
        test("route formats as Node does", () => {
          const memory = require("mock-console-kit/route").createMemoryConsole();
          memory.table([1]);
          expect(memory).toHaveLoggedMatching("(index)");
        });`,
    }).jest({ setup: ["mock-console-kit/jest"], config: `testEnvironment: "jsdom"` });
    expect([run.failures, run.passed]).toEqual([[], 3]);
  });

  when(JEST >= 29, test)("the entry says so when it is loaded too early", async () => {
    const project = new Project({ "a.test.js": `test("a", () => {});` });
    const run = await project.jest({ config: `setupFiles: ["mock-console-kit/jest"]` });
    expect(run.output).toContain("Move this from setupFiles to setupFilesAfterEnv.");
    expect(run.code).toBe(1);
  });
});

when(VITEST, test)(
  "Vitest works without globals, and gives its own spies without the entry",
  async () => {
    const project = new Project({
      "a.test.js": `import { test, expect, afterEach, vi as mocker } from "vitest";
      import mockConsole, { matchers } from "mock-console-kit";
      expect.extend(matchers); ${QUICK_START.replace(/\n\}\);\ntest/, "\nmock.restore();});test")}`,
      "b.test.js": `import { test, expect, vi as mocker } from "vitest";
      import "mock-console-kit/vitest";
      import mockConsole from "mock-console-kit"; ${QUICK_START}`,
    });
    const run = await project.vitest({ config: "globals: false" });
    expect([run.failures, run.passed]).toEqual([[], 4]);
  },
);
