const { afterBody, conform, fails, okPass, statuses } = require("./conform");

const failsFile = (name, phase) => (run) => {
  const file = run.file(name);
  expect([file.status, file.assertionResults[0].status]).toEqual(["failed", "passed"]);
  expect(file.message).toContain(`1 unexpected console call ${phase}:`);
  expect(file.message).toContain("add a rule to the watch:");
};

const passes = (name) => (run) => expect(run.file(name).status).toBe("passed");

const printedOnce = (...names) =>
  Object.fromEntries(
    names.map((name) => [
      `prints the ${name} line once, however its test or file failed`,
      (run) => expect(run.count(`<<${name}>>`)).toBe(1),
    ]),
  );

conform("the watch", [
  {
    files: {
      "verdict.test.js": `
    const mockConsole = require("mock-console-kit");
    test("asserts A of A and B", () => {
      console.warn(mark("A"));
      console.warn(mark("B"));
      expect(console).toHaveWarnedMatching(mark("A"));
    });
    test("asserts under not", () => {
      console.warn("twice");
      expect(console).not.toHaveWarnedMatching("twice", { times: 2 });
    });
    test("asserts the wrong number", () => {
      console.warn("once");
      try { expect(console).toHaveWarnedMatching("once", { times: 2 }); } catch {}
    });
    test("logs after the assertion", () => {
      console.warn("again");
      expect(console).toHaveWarnedMatching("again");
      console.warn("again");
    });
    test("logs inside try", () => {
      let reached = false;
      try { console.error(mark("caught")); reached = true; } catch {}
      console.log(mark("reached " + reached));
    });
    test("logs and fails", () => { console.error(mark("logged")); throw new Error(mark("thrown")); });
    test("fails an assert", () => { console.assert(true); console.assert(false, "broken"); });
    test("logs in a group", () => { console.group("loading"); console.error("inside"); });
    test("passes a mock", () => { mockConsole("error", ["other"]); console.error("unhandled"); });
    test("spies without taking", () => { mocker.spyOn(console, "error"); console.error("seen"); });

    test("ok: logs quietly", () => { console.log(mark("quiet")); console.table([mark("quiet")]); });
    test("ok: a mock handles it", () => { mockConsole("error", ["x"], { print: true }); console.error("x"); });
    test("ok: a spy takes it", () => {
      mocker.spyOn(console, "error").mockImplementation(() => {});
      console.error("x");
    });
    test("after a leaked spy", () => { console.error("not swallowed"); });
    test("ok: asserts on a spy", () => {
      const spy = mocker.spyOn(console, "warn");
      console.warn("x");
      expect(spy).toHaveWarnedMatching({ message: "x", from: "verdict.test.js" });
    });
    test("ok: asserts a sequence", () => {
      console.warn("a");
      console.error("b");
      expect(console).toHaveLoggedInOrder(["a", "b"]);
    });
    test("ok: asserts a repeat on a mock", () => {
      const mock = mockConsole("warn", [], { ignoreRepeats: true });
      console.warn("a");
      console.warn("a");
      expect(mock).toHaveLoggedExactly(["a"]);
      expect(console).toHaveLoggedExactly([{ message: "a", group: undefined }]);
    });
    test("ok: sees no earlier test", () => { expect(console).toHaveLoggedNothing(); });
    test("resets everything", () => {
      mocker.spyOn(console, "error").mockRestore();
      mocker.clearAllMocks(); mocker.resetAllMocks(); mocker.restoreAllMocks(); mocker.resetModules();
      console.error("still watched");
    });`,
    },
    checks: {
      "passes every test whose calls are harmless or excused": okPass(7),
      "prints nothing for tests that pass": (run) => expect(run.output).not.toContain("<<quiet>>"),
      "with warnings A and B and only A asserted, it names only B"(run, runner) {
        const { message } = run.test("asserts A of A and B");
        expect(message).toContain(
          [
            "1 unexpected console call:",
            "  warn  <<B>>",
            "        logged at verdict.test.js:5:15",
            "",
            ...(runner.has("expect")
              ? [
                  "Fix the cause or, if it is expected, assert it after the code that logs it:",
                  "  expect(console).toHaveWarnedMatching(/^<<B>>$/);",
                ]
              : [
                  "Fix the cause or, if it is expected, start the test with:",
                  '  mockConsole("warn", [/^<<B>>$/]);',
                ]),
          ].join("\n"),
        );
        expect(message).not.toContain("warn  <<A>>");
      },
      "fails a test that asserts under not": fails("asserts under not", "warn  twice"),
      "fails a test that asserts the wrong number": fails("asserts the wrong number", "warn  once"),
      "fails a test that logs after the assertion": fails(
        "logs after the assertion",
        "1 unexpected console call:\n  warn  again",
      ),
      "fails a test that fails an assert": fails(
        "fails an assert",
        "1 unexpected console call:\n  assert  Assertion failed: broken",
      ),
      "fails a test that logs in a group": fails(
        "logs in a group",
        "error  inside\n         in group loading\n",
      ),
      "fails a test that passes a mock": fails(
        "passes a mock",
        "error  unhandled\n         logged at",
      ),
      "fails a test that spies without taking": fails(
        "spies without taking",
        "error  seen\n         logged at verdict.test.js",
      ),
      "fails a test that after a leaked spy": fails("after a leaked spy", "error  not swallowed"),
      "fails a test that resets everything": fails("resets everything", "error  still watched"),

      "leaves control flow alone, and fails the test afterwards"(run) {
        expect(run.test("logs inside try").message).toContain("<<caught>>");
        expect(run.count("<<reached true>>")).toBe(1);
      },
      "shows a logged error and a failed assertion once each"(run, runner) {
        const { errors, message } = run.test("logs and fails");
        expect(message.match(/<<thrown>>|error {2}<<logged>>/g)).toEqual([
          "<<thrown>>",
          "error  <<logged>>",
        ]);
        if (!runner.differs("oneError")) expect(errors).toHaveLength(2);
        expect(run.output).not.toMatch(/console\.error\s+<<logged>>/);
      },
    },
  },
  {
    files: {
      "spies.test.js": `
    const silence = () => { mocker.spyOn(console, "error").mockImplementation(() => {}); };
    describe("restored late", () => {
      beforeEach(silence);
      afterAll(() => { console.error.mockRestore(); });
      test("ok: has a spy that afterAll restores", () => { console.error("x"); });
    });
    test("ok: leaves a spy", silence);
    describe("silenced", () => {
      beforeAll(silence);
      test.each([1, 2])("ok: has a spy from beforeAll %i", () => { console.error("x"); });
    });`,
    },
    checks: {
      "takes a test's own spy for a mute": okPass(4),
      "passes a file whose spies are restored late or never": passes("spies"),
    },
  },
  {
    files: {
      "import.test.js": `console.error(mark("import")); test("import", () => {});`,
      "before-all.test.js": `describe("d", () => {
    beforeAll(() => { console.error(mark("beforeAll")); });
    test("beforeAll", () => {});
  });`,
      "after-all.test.js": `afterAll(() => { console.warn(mark("afterAll")); });
    test("afterAll", () => {});
    test.skip("skipped last", () => {});`,
    },
    checks: {
      "fails the file for a call at import, and names the phase": failsFile("import", "at import"),
      "fails the file for a call in beforeAll, and names the phase": failsFile(
        "before-all",
        "in beforeAll",
      ),
      "fails the file for a call in afterAll, and names the phase": failsFile(
        "after-all",
        "in afterAll",
      ),
    },
  },
  {
    files: {
      "skipped.test.js": `console.error(mark("skipped")); test.skip("skipped", () => {});`,
    },
    checks: {
      "does not drop a call in a file whose tests are all skipped"(run) {
        expect(run.output).toMatch(/at import:\s+error {2}<<skipped>>/);
      },
    },
  },
  {
    files: {
      "excused.test.js": `console.log(mark("quiet")); beforeAll(() => {
      console.warn("x");
      expect(console).toHaveWarnedMatching("x");
    });
    test("excused in beforeAll", () => {});`,
    },
    checks: {
      "lets beforeAll excuse its own call": passes("excused"),
    },
  },
  {
    needs: ["concurrent"],
    files: (runner) => ({
      "concurrent.test.js": `
    test("sequential beside", async () => { await sleep(30); console.log(mark("quiet")); });
    test.concurrent("guilty", async () => { await sleep(10); console.error(mark("concurrent")); await sleep(40); });
    test.concurrent("innocent", async () => { console.log(mark("beside")); await sleep(70); });
    test.concurrent("mocking", async () => {
      const mock = require("mock-console-kit")("${runner.differs("untracedConcurrency") ? "info" : "error"}");
      await sleep(30);
      expect(mock.calls).toEqual([]);
    });
    test.concurrent.each([["error"], ["log"]])("twin", async (level) => { await sleep(5); console[level]("twin"); });`,
    }),
    checks: {
      "fails only the concurrent test that logged, whatever the others mock or are called"(
        run,
        runner,
      ) {
        if (runner.differs("untracedConcurrency")) {
          expect(run.file("concurrent")).toMatchObject({
            status: "failed",
            message: expect.stringContaining("error  twin"),
          });
          return expect(run.test("innocent").status).toBe("passed");
        }
        expect(statuses(run)).toEqual(["passed", "failed", "passed", "passed", "failed", "passed"]);
        expect(run.test("guilty").message).toContain("<<concurrent>>");
      },
      "prints a passing concurrent test's line only where it counts as the failed file's": (
        run,
        runner,
      ) => expect(run.count("<<beside>>")).toBe(runner.differs("untracedConcurrency") ? 1 : 0),
    },
  },
  {
    files: {
      "cleanup.test.js": `
    let mounted = false;
    afterEach(() => { if (mounted) console.error(mark("unmount")); mounted = false; });
    afterEach(() => { globalThis.cleaned = (globalThis.cleaned ?? 0) + 1; });
    test("mounts", () => { mounted = true; });
    test("ok: was cleaned up after", () => { expect(globalThis.cleaned).toBe(1); });`,
    },
    checks: {
      "blames a test for its cleanup, and offers a mock for it"(run, runner) {
        const message = afterBody(run, runner, "mounts");
        expect(message).toContain("1 unexpected console call in afterEach:");
        expect(message).toContain('mockConsole("error", [/^<<unmount>>$/]);');
      },
      "lets the other cleanup hooks run": okPass(1),
    },
  },
  {
    files: {
      "late.test.js": `
    test("leaves a timer", () => { setTimeout(() => console.error(mark("late")), 20); });
    test("runs meanwhile", () => sleep(80));`,
    },
    checks: {
      "fails for a timer that a test left behind, naming that test where the runner can tell"(
        run,
        runner,
      ) {
        expect(run.file("late").status).toBe("failed");
        const canTell = !runner.differs("untracedLeftovers");
        expect(run.test("runs meanwhile").status).toBe(canTell ? "passed" : "failed");
        expect((canTell ? run.file("late") : run.test("runs meanwhile")).message).toContain(
          canTell ? 'after the test "leaves a timer" had ended' : "<<late>>",
        );
      },
    },
  },
  {
    files: {
      "three-late.test.js": `let release;
    const gate = new Promise((resolve) => { release = resolve; });
    for (const name of "abc") test(name, () => { gate.then(() => console.error("left behind")); });
    test("releases them", async () => { release(); await sleep(5); });`,
    },
    checks: {
      "names the tests that left the same call behind in one block"(run, runner) {
        if (runner.differs("untracedLeftovers"))
          return fails("releases them", "error ×3  left behind")(run);
        expect(run.file("three-late").message).toContain(
          '3 unexpected console calls made late, after the tests "a", "b" and "c" had ended:\n',
        );
      },
    },
  },
  {
    portable: true,
    files: {
      "whole.test.js": `test("logs a long warning", async () => {
    await log("warn", Array.from({ length: 40 }, (_, i) => mark("line " + i) + "-".repeat(60)).join("\\n"));
  });`,
    },
    checks: {
      "shows a long message whole, once"(run) {
        const lines = run.test("logs a long warning").message.match(/<<line \d+>>-{60}/g);
        expect([lines.length, lines.at(-1)]).toEqual([40, `<<line 39>>${"-".repeat(60)}`]);
      },
    },
  },
  {
    needs: ["retries"],
    files: {
      "retry.test.js": `
    mocker.retryTimes?.(1);
    const retried = (title, body) => mocker.retryTimes ? test(title, body) : test(title, { retry: 1 }, body);
    const once = (action, done) => () => { if (!done) { done = true; action(); } };
    retried("warns once", once(() => console.warn("has no key")));
    retried("ok: fails once by itself", once(() => { console.warn(mark("first try")); throw new Error("x"); }));`,
    },
    checks: {
      "a retry does not forgive an attempt that failed on nothing but a warning, and says why"(
        run,
      ) {
        fails("warns once", "A retry does not forgive them")(run);
        fails("warns once", "warn  has no key")(run);
      },
      "a retry passes a test that failed by itself, and still shows that attempt's warning"(run) {
        expect(run.test("ok: fails once by itself").status).toBe("passed");
        expect(run.output).toMatch(
          /earlier attempt at "ok: fails once by itself"\s+(console\.warn|stdout \|.*)\s+<<first try>>/,
        );
      },
    },
  },
  {
    needs: ["inverted"],
    files: {
      "inverted.test.js": `
    const failing = test.failing ?? test.fails;
    failing("expected to fail, and noisy", () => { console.error("noise"); throw new Error("x"); });
    failing("ok: expected to fail", () => { console.log(mark("quiet")); throw new Error("x"); });`,
    },
    checks: {
      "fails a noisy test that was expected to fail": fails(
        "expected to fail, and noisy",
        "error  noise",
      ),
      "passes a quiet test that was expected to fail": okPass(1),
    },
  },
  {
    files: {
      "printing.test.js": `const timeLimit = globalThis.timeLimit ?? ((ms, body) => [body, ms]);
    test("ok: passes", () => { console.log(mark("quiet")); });
    describe("cart", () => {
      test("fails", () => {
        console.log(mark("first"));
        console.warn(mark("second"));
        expect(console).toHaveWarnedMatching("second");
        console.info(mark("third"));
        expect(1).toBe(2);
      });
    });
    test("times out", ...timeLimit(20, async () => { console.log(mark("timeout")); await sleep(200); }));
    describe("hook", () => {
      afterEach(() => { throw new Error("hook"); });
      test("fails in a hook", () => { console.log(mark("hook")); });
    });
    afterAll(() => sleep(200));`,
    },
    checks: {
      "prints a failing test's lines in order, under its name, each with its origin"(run) {
        const lines = [5, 6, 8].map(
          (line, i) =>
            `<<${["first", "second", "third"][i]}>>[^]{0,400}printing\\.test\\.js:${line}:`,
        );
        expect(run.output).toMatch(
          new RegExp(`Console output of "cart (> )?fails"[^<]*${lines.join("[^]{0,80}")}`),
        );
      },
      "passes the quiet test beside failing ones": okPass(1),
      ...printedOnce("first", "timeout", "hook"),
    },
  },
  {
    needs: ["expect"],
    files: {
      "late-failures.test.js": `
    test("misses a snapshot", () => { console.log(mark("snapshot")); expect(1).toMatchInlineSnapshot("2"); });
    test("misses an assertion", () => { console.log(mark("assertions")); expect.assertions(1); });`,
    },
    checks: printedOnce("snapshot", "assertions"),
  },
  {
    files: {
      "setup-fails.test.js": `describe("d", () => {
    beforeAll(() => { console.log(mark("setup")); throw new Error("no database"); });
    test("never runs", () => {});
  });`,
      "load.test.js": `// Mocha tries a second time to load it.
    if (!globalThis.tried) console.log(mark("loading")); globalThis.tried = true; mocker.restoreAllMocks(); throw new Error("cannot load");`,
    },
    checks: {
      ...printedOnce("setup", "loading"),
    },
  },
  {
    files: {
      "wrapped.test.js": `
    const inner = console.error;
    console.error = (...args) => inner("[wrapped]", ...args);
    test("ok: is wrapped after us", () => {
      console.error("x");
      expect(console).toHaveLoggedExactly(["[wrapped] x"]);
    });`,
    },
    checks: {
      "sees through a wrapper that came after it": okPass(1),
    },
  },
  {
    needs: ["node"],
    files: {
      "deep.test.js": `const library = require("deep-library");
    test("warns from deep", () => { library(30); });`,
      "node_modules/deep-library/index.js": `module.exports = function deep(n) {
    return n ? deep(n - 1) : console.error("from the depths");
  };`,
    },
    checks: {
      "leads with the nearest project line for a call from thirty frames deep"(run) {
        const { message } = run.test("warns from deep");
        expect(message).toContain("logged at deep.test.js:2:");
        expect(message.match(/^ +at .*/m)[0]).toContain("deep.test.js:2:");
      },
    },
  },
]);
