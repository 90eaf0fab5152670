// What only Vitest can show. The rest is in tests/conformance.
const { RUNNERS } = require("../conformance/profiles");
const { VITEST, when } = require("../support/project");
const { onVitest, watched } = require("../support/runners");

when(VITEST >= 3.02)("on Vitest", () => {
  let run;
  beforeAll(async () => {
    const files = {
      "fixtures.test.js": `import mockConsole from "mock-console-kit";
        const mocking = test.extend({ mock: [async ({}, use) => { await use(mockConsole("error")); }, { auto: true }] });
        mocking("has a mock", () => { console.error("x"); });
        test("comes after it", () => { console.error("heard"); });`,
      "queue.test.js": `const queued = test.extend({ queue: [async ({}, use) => {
          const jobs = [], timer = setInterval(() => jobs.shift()?.(), 2);
          await use((job) => new Promise((resolve) => jobs.push(() => resolve(job()))));
          clearInterval(timer);
        }, { scope: "file" }] });
        queued("starts the queue", ({ queue }) => queue(() => {}));
        queued("makes it log", ({ queue }) => queue(() => console.error("from the queue")));`,
      "retries.test.js": `let warned = false, tries = 0;
        test.fails("passes and warns once", { retry: 1 }, () => { if (!warned) console.warn("x"); warned = true; });
        if (${VITEST} >= 4.01) test("is reset once", { retry: { count: 2, condition: /RESET/ } }, () => {
          if (tries++) return;
          console.error("lost the line");
          throw new Error("RESET");
        });`,
      "failed.test.js": `test("is noisy", ({ onTestFailed }) => {
          onTestFailed(({ task }) => console.error(mark("failed with " + task.result.errors.length)));
          console.error("noise");
        });
        test("has a vendor", () => { console.log("[vendor] " + mark("dropped")); console.log(mark("clue")); throw new Error("x"); });`,
      ...(VITEST >= 4.01 && {
        "around.test.js": `aroundEach(async (run) => { await run(); expect(console).toHaveWarnedMatching("each"); });
          test("is asserted around", () => { console.warn("each"); });
          test("is noisy inside", ({ onTestFailed }) => {
            onTestFailed(() => console.log(mark("failed inside")));
            console.warn("each");
            console.error("noise");
          });`,
      }),
    };
    run = await watched(onVitest, files, {
      config: `onConsoleLog: (text) => !text.startsWith("[vendor]")`,
    });
  });

  test("a mock from an auto fixture ends with its test", () => {
    expect(run.test("has a mock").status).toBe("passed");
    expect(run.test("comes after it").message).toContain("error  heard");
  });

  test("work that a file's fixture started belongs to the test that is running", () => {
    const vitest = RUNNERS.find(({ name }) => name === "Vitest");
    expect(run.test("starts the queue").status).toBe("passed");
    const { message } = vitest.differs("sharedFixtures")
      ? run.file("queue")
      : run.test("makes it log");
    expect(message).toContain("error  from the queue");
  });

  test("a retry does not turn a passing test.fails green", () => {
    expect(run.test("passes and warns once").status).toBe("failed");
  });

  when(VITEST >= 4.01, test)("a retry's condition sees the test's own error", () => {
    expect(run.test("is reset once").status).toBe("passed");
  });

  test("onTestFailed runs for a test that only the watch fails, and may log", () => {
    expect(run.count("<<failed with 1>>")).toBe(1);
    expect(run.output).not.toContain('made late, after the test "is noisy"');
  });

  when(VITEST >= 4.01, test)("an aroundEach hook is part of its test", () => {
    expect(run.test("is asserted around").status).toBe("passed");
    expect([run.test("is noisy inside").status, run.count("<<failed inside>>")]).toEqual([
      "failed",
      1,
    ]);
  });

  test("onConsoleLog drops only the held lines that it names", () => {
    expect(["<<dropped>>", "<<clue>>"].map(run.count)).toEqual([0, 1]);
  });

  test("the bare entry leaves an auto fixture's stub and timeout alone", async () => {
    const source = `const stubbing = test.extend({ offline: [async ({}, use) => {
        vi.stubGlobal("fetch", () => "stub");
        await sleep(60);
        await use(1);
      }, { auto: true }] });
      stubbing("is offline", () => { expect(fetch.name).not.toBe("fetch"); expect(fetch()).toBe("stub"); });
      stubbing("times out", () => {}, 20);`;
    const { test: result } = await watched(
      onVitest,
      { "a.test.js": source },
      { options: false, config: "unstubGlobals: true, hookTimeout: 30" },
    );
    expect(result("is offline").errors).toEqual([]);
    expect(result("times out").status).toBe("failed");
  });
});
