const { JEST, MARK, Project, RUNNERS, versionOf, VITEST, when } = require("../support/project");

const SCOPES = `
const mockConsole = require("mock-console-kit");
const real = { ...console };
const isMocked = (level) => console[level] !== real[level];
const seen = {};

mockConsole("dir");

describe("outer", () => {
  let shared;
  beforeAll(() => { shared = mockConsole("info"); });
  beforeEach(() => { mockConsole("warn"); });
  afterEach(() => { seen.inner = isMocked("warn"); });
  afterAll(() => { seen.afterAll = [isMocked("info"), isMocked("warn")]; });

  test("a test may leave its mock behind", () => { mockConsole("log"); console.info("one"); });
  describe("nested", () => {
    beforeAll(() => { mockConsole("debug"); });
    test("sees both", () => { expect([isMocked("debug"), isMocked("info")]).toEqual([true, true]); });
  });
  describe("after nested", () => {
    test("the next test has the real console", () => {
      expect([isMocked("log"), isMocked("debug"), seen.inner]).toEqual([false, false, true]);
      console.info("two");
      expect(shared.text).toBe("info: one\\ninfo: two");
      expect(console.info).toHaveBeenCalledTimes(1);
      expect(console).toHaveLoggedExactly(["two"]);
    });
  });
});

describe("next", () => {
  beforeAll(() => { seen.beforeAll = isMocked("info"); });
  test("the describe's mock ended with it, and the file's has not", () => {
    expect([seen.afterAll, seen.beforeAll, isMocked("dir")]).toEqual([[true, false], false, true]);
  });
});

describe("never restored", () => {
  beforeEach(() => { seen.piledUp = isMocked("error"); mockConsole("error"); });
  test.each(Array.from({ length: 30 }, (_, i) => i))("does not pile up %i", () => {
    expect([seen.piledUp, isMocked("error")]).toEqual([false, true]);
  });
});
describe("afterwards", () => {
  test("error is real", () => { expect(isMocked("error")).toBe(false); });
});`;

const FAILING = `
const mockConsole = require("mock-console-kit");
const { log } = console;
test("throws before restore", () => { mockConsole(); throw new Error("early"); });
test("has the real console", () => { expect(console.log).toBe(log); });
test("verifies", () => { mockConsole("error", ["never logged"], { verify: true }); });
test("keeps a predicate's error", () => {
  const restore = mockConsole("info", [() => { throw new Error("bad predicate"); }]);
  console.info("x");
  restore();
});
test("is one word off", () => {
  mockConsole("warn");
  console.warn("the cache is stale");
  expect(console).toHaveWarnedMatching("the cache is empty");
});`;

const UNCHANGED = `
describe.skip("skipped", () => { test("a", () => { throw new Error("ran"); }); });
describe.only.each([1, 2])("only %i", (n) => {
  test("runs", () => { expect(n).toBeGreaterThan(0); });
  test.todo("later");
});
describe("not focused", () => { test("b", () => { throw new Error("ran"); }); });`;

const MATCHERS = `
const { mockConsole, MockConsole } = require("mock-console-kit");
test("all seven matchers work", () => {
  const mock = new MockConsole(["warn", "error"], ["a", "b"]);
  expect(console).toHaveLoggedNothing();
  console.warn("a");
  console.error("b");
  for (const receiver of [mock, console]) {
    expect(receiver).toHaveLoggedMatching(expect.stringMatching(/a/), { times: 1 });
    expect(receiver).toHaveWarnedMatching("a");
    expect(receiver).not.toHaveErroredMatching("a");
    expect(receiver).toHaveLoggedInOrder(["a", "b"]);
    expect(receiver).toHaveLoggedExactly(["a", "b"]);
    expect(receiver).toHaveLoggedAsExpected();
  }
  expect(console.error).toHaveErroredMatching("b");
  expect(console.error).toHaveBeenCalledWith("b");
  expect(() => expect(console).not.toHaveLoggedMatching({ level: "info" })).toThrow('nothing records "info"');
});
test("an unexpected call prints", () => {
  mockConsole("error", ["swallowed"]);
  console.error(mark("swallowed"));
  console.error(mark("printed"), 42);
});
test("a stream is mocked, and left so", () => {
  const mock = mockConsole(["stdout", "stderr", "log"], ["hidden"]);
  process.stdout.write(mark("hidden"));
  console.log(mark("through"));
  expect(mock).toHaveLoggedExactly([{ level: "stdout" }, { level: "log" }]);
});`;

describe.each(RUNNERS)("with the entry on $name", (runner) => {
  let run;
  beforeAll(async () => {
    const project = new Project({
      "mark.js": MARK,
      "scopes.test.js": SCOPES,
      "failing.test.js": FAILING,
      "unchanged.test.js": UNCHANGED,
      "matchers.test.js": MATCHERS,
    });
    const config = runner.name === "Jest" ? "resetMocks: true" : "mockReset: true";
    run = await runner.run(project, { setup: [runner.entry, "./mark.js"], config });
  });
  const statuses = (name) => run.file(name).assertionResults.map(({ status }) => status);
  const failuresIn = (name) =>
    run.file(name).assertionResults.flatMap((one) => one.failureMessages ?? []);

  test("mocks end with their scope, under resetMocks too", () => {
    expect([failuresIn("scopes"), statuses("scopes")]).toEqual([[], Array(35).fill("passed")]);
  });

  test("after a test that throws, the next has the real console", () => {
    expect(run.test("throws before restore").message).toContain("early");
    expect(run.test("has the real console").status).toBe("passed");
  });

  test("automatic restore verifies, and raises a predicate's error", () => {
    expect(run.test("verifies").message).toMatch(/1 pattern never matched:\n {2}"never logged"/);
    expect(run.test("keeps a predicate's error").message).toContain("bad predicate");
  });

  test("a failure has its diff, and its stack starts in the test", () => {
    const { message } = run.test("is one word off");
    expect(message).toContain("- the cache is empty\n  + the cache is stale\n");
    expect(message.match(/^ +at (?!.*node_modules.(@?vitest|chai)).*/m)[0]).toContain(
      "failing.test.js:15",
    );
  });

  test("skip, only.each and todo are unchanged", () => {
    expect(statuses("unchanged").filter((status) => status === "passed")).toHaveLength(2);
    expect(run.file("unchanged").status).not.toBe("failed");
  });

  test("the matchers and spies work", () => {
    expect([failuresIn("matchers"), statuses("matchers")]).toEqual([[], Array(3).fill("passed")]);
  });

  test("only unexpected output prints", () => {
    const counts = ["<<swallowed>>", "<<hidden>>", "<<printed>> 42", "<<through>>"].map(run.count);
    expect(counts).toEqual([0, 0, 1, 1]);
  });
});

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
