const { levelsSuite } = require("../support/fail-on-console");
const { MARK, Project, versionOf, when } = require("../support/project");

const SUITES = {
  "defaults.test.js": `failOnConsole();
    test("fails: error", () => { console.error(mark("unprinted")); });
    test("fails: warn", () => { console.warn("x"); });
    test("others print", () => { console.log(mark("log")); });
    test("fails: assert, which warns", () => { console.assert(false, "x"); });
    test("a spy takes it", () => { vi.spyOn(console, "error").mockImplementation(() => {}); console.error("x"); });`,
  "levels.test.js": levelsSuite(`(method) => "No " + method + " here"`),
  "callbacks.test.js": `failOnConsole({
      silenceMessage: (message, method) => message === mark("silenced 1") && method === "error",
      allowMessage: (message) => message === mark("allowed"),
      skipTest: ({ testName, testPath }) => testName === "is skipped" && testPath.endsWith("callbacks.test.js"),
    });
    test("is silenced", () => { console.error(mark("silenced %d"), 1); });
    test("fails: on another level", () => { console.warn(mark("silenced 1")); });
    test("is allowed", () => { console.error(mark("allowed")); });
    test("is skipped", () => { console.error(mark("skipped")); });`,
};
const DELAYED = {
  "delay.test.js": `failOnConsole({ afterEachDelay: 100 });
    test("fails: a little later", () => { setTimeout(() => console.error("late"), 10); });`,
};

when(versionOf("vitest-fail-on-console"))("on Vitest, a suite", () => {
  test.each([
    ["vitest-fail-on-console", DELAYED, "vitest-fail-on-console > "],
    ["mock-console-kit/vitest-fail-on-console", DELAYED, "vitest-fail-on-console > "],
    ["mock-console-kit/fail-on-console", {}, ""],
  ])("gets the same from %s", async (name, more, prefix) => {
    const run = await new Project({
      "setup.js": `import failOnConsole from "${name}"; ${MARK} globalThis.failOnConsole = failOnConsole;`,
      ...SUITES,
      ...more,
    }).vitest({ setup: ["./setup.js"] });
    expect(run.tests).toHaveLength(14 + Object.keys(more).length);
    for (const { title, status } of run.tests) {
      expect([title, status]).toEqual([title, title.startsWith("fails: ") ? "failed" : "passed"]);
    }
    expect(run.test("fails: warn").message).toContain(
      `Error: ${prefix}Expected test not to call console.warn()`,
    );
    expect(run.test("fails: debug").message).toContain("No debug here");
    const printed = (text) => new RegExp(`std(out|err) \\|.*\\n<<${text}>>`).test(run.output);
    expect(["log", "info", "allowed", "unprinted", "silenced 1"].filter(printed)).toEqual([
      "log",
      "info",
      "allowed",
    ]);
  });
});
