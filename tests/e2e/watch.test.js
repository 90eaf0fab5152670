const { JEST, RUNNERS, watched } = require("../support/project");

const FILES = {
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
  "import.test.js": `console.error(mark("import")); test("import", () => {});`,
  "skipped.test.js": `console.error(mark("skipped")); test.skip("skipped", () => {});`,
  "before-all.test.js": `describe("d", () => {
    beforeAll(() => { console.error(mark("beforeAll")); });
    test("beforeAll", () => {});
  });`,
  "after-all.test.js": `afterAll(() => { console.warn(mark("afterAll")); });
    test("afterAll", () => {});
    test.skip("skipped last", () => {});`,
  "excused.test.js": `console.log(mark("quiet")); beforeAll(() => {
      console.warn("x");
      expect(console).toHaveWarnedMatching("x");
    });
    test("excused in beforeAll", () => {});`,
  "concurrent.test.js": `
    test("sequential beside", async () => { await sleep(30); console.log(mark("quiet")); });
    test.concurrent("guilty", async () => { await sleep(10); console.error(mark("concurrent")); await sleep(40); });
    test.concurrent("innocent", async () => { console.log(mark("quiet")); await sleep(70); });
    test.concurrent("mocking", async () => {
      const mock = require("mock-console-kit")("error");
      await sleep(30);
      expect(mock.calls).toEqual([]);
    });
    test.concurrent.each([["error"], ["log"]])("twin", async (level) => { await sleep(5); console[level]("twin"); });`,
  "cleanup.test.js": `
    let mounted = false;
    afterEach(() => { if (mounted) console.error(mark("unmount")); mounted = false; });
    afterEach(() => { globalThis.cleaned = (globalThis.cleaned ?? 0) + 1; });
    test("mounts", () => { mounted = true; });
    test("ok: was cleaned up after", () => { expect(globalThis.cleaned).toBe(1); });`,
  "late.test.js": `
    test("leaves a timer", () => { setTimeout(() => console.error(mark("late")), 20); });
    test("runs meanwhile", () => sleep(80));`,
  "retry.test.js": `
    mocker.retryTimes?.(1);
    let warned = false;
    const body = () => { if (!warned) console.warn(mark("warn once")); warned = true; };
    if (mocker.retryTimes) test("retried", body); else test("retried", { retry: 1 }, body);`,
  "inverted.test.js": `
    const failing = test.failing ?? test.fails;
    failing("expected to fail, and noisy", () => { console.error("noise"); throw new Error("x"); });
    failing("ok: expected to fail", () => { console.log(mark("quiet")); throw new Error("x"); });`,
  "printing.test.js": `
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
    test("times out", async () => { console.log(mark("timeout")); await sleep(200); }, 20);
    test("misses a snapshot", () => { console.log(mark("snapshot")); expect(1).toMatchInlineSnapshot("2"); });
    test("misses an assertion", () => { console.log(mark("assertions")); expect.assertions(1); });
    describe("hook", () => {
      afterEach(() => { throw new Error("hook"); });
      test("fails in a hook", () => { console.log(mark("hook")); });
    });
    afterAll(() => sleep(200));`,
  "setup-fails.test.js": `describe("d", () => {
    beforeAll(() => { console.log(mark("setup")); throw new Error("no database"); });
    test("never runs", () => {});
  });`,
  "load.test.js": `console.log(mark("loading")); mocker.restoreAllMocks(); throw new Error("cannot load");`,
  "wrapped.test.js": `
    const inner = console.error;
    console.error = (...args) => inner("[wrapped]", ...args);
    test("ok: is wrapped after us", () => {
      console.error("x");
      expect(console).toHaveLoggedExactly(["[wrapped] x"]);
    });`,
  "deep.test.js": `const library = require("deep-library");
    test("warns from deep", () => { library(30); });`,
  "node_modules/deep-library/index.js": `module.exports = function deep(n) {
    return n ? deep(n - 1) : console.error("from the depths");
  };`,
};

describe.each(RUNNERS)("the watch on $name", (runner) => {
  let run;
  beforeAll(async () => {
    run = await watched(runner, FILES, runner.name === "Jest" ? { args: ["-i", "--ci"] } : {});
  });

  test("passes every test whose calls are harmless or excused, and prints nothing for them", () => {
    const results = run.json.testResults.flatMap((file) => file.assertionResults);
    const harmless = results.filter(({ title }) => title.startsWith("ok: "));
    expect(harmless.flatMap((one) => one.failureMessages ?? [])).toEqual([]);
    expect(harmless.map(({ status }) => status)).toEqual(Array(15).fill("passed"));
    expect(["excused", "spies"].map((name) => run.file(name).status)).toEqual(["passed", "passed"]);
    expect(run.count("<<quiet>>")).toBe(0);
  });

  test("with warnings A and B and only A asserted, it names only B", () => {
    const { message } = run.test("asserts A of A and B");
    expect(message).toContain(
      [
        "1 unexpected console call:",
        "  warn  <<B>>",
        "        logged at verdict.test.js:5:15",
        "",
        "Fix the cause or, if it is expected, assert it after the code that logs it:",
        '  expect(console).toHaveWarnedMatching("<<B>>");',
      ].join("\n"),
    );
    expect(message).not.toContain("<<A>>");
  });

  test.each([
    ["asserts under not", "warn  twice"],
    ["asserts the wrong number", "warn  once"],
    ["logs after the assertion", "1 unexpected console call:\n  warn  again"],
    ["fails an assert", "1 unexpected console call:\n  assert  Assertion failed: broken"],
    ["logs in a group", "error  inside\n         in group loading\n"],
    ["passes a mock", "error  unhandled\n         logged at"],
    ["spies without taking", "error  seen\n         logged at verdict.test.js"],
    ["after a leaked spy", "error  not swallowed"],
    ["resets everything", "error  still watched"],
    ["expected to fail, and noisy", "error  noise"],
  ])("fails a test that %s", (title, text) => {
    expect(run.test(title)).toMatchObject({
      status: "failed",
      message: expect.stringContaining(text),
    });
  });

  test("leaves control flow alone, and fails the test afterwards", () => {
    expect(run.test("logs inside try").message).toContain("<<caught>>");
    expect(run.count("<<reached true>>")).toBe(1);
  });

  test("shows a logged error and a failed assertion once each", () => {
    expect(run.test("logs and fails").errors).toEqual([
      expect.stringContaining("<<thrown>>"),
      expect.stringContaining("error  <<logged>>"),
    ]);
    expect(run.output).not.toMatch(/console\.error\s+<<logged>>/);
  });

  test.each([
    ["import", "at import"],
    ["before-all", "in beforeAll"],
    ["after-all", "in afterAll"],
  ])("fails the file %s, and names the phase", (name, phase) => {
    const file = run.file(name);
    expect([file.status, file.assertionResults[0].status]).toEqual(["failed", "passed"]);
    expect(file.message).toContain(`1 unexpected console call ${phase}:`);
    expect(file.message).toContain("add a rule to the watch:");
  });

  test("does not drop a call in a file whose tests are all skipped", () => {
    expect(run.output).toMatch(/at import:\s+error {2}<<skipped>>/);
  });

  test("fails only the concurrent test that logged, whatever the others mock or are called", () => {
    const statuses = run.file("concurrent").assertionResults.map(({ status }) => status);
    expect(statuses).toEqual(["passed", "failed", "passed", "passed", "failed", "passed"]);
    expect(run.test("guilty").message).toContain("<<concurrent>>");
  });

  test("blames a test for its cleanup, and offers a mock for it", () => {
    expect(run.test("mounts").message).toContain("1 unexpected console call in afterEach:");
    expect(run.test("mounts").message).toContain('mockConsole("error", ["<<unmount>>"]);');
  });

  test("fails for a timer that a test left behind, naming that test where the runner can tell", () => {
    expect(run.file("late").status).toBe("failed");
    const canTell = runner.name === "Vitest" || JEST >= 30.02;
    expect(run.test("runs meanwhile").status).toBe(canTell ? "passed" : "failed");
    expect(run.file("late").message).toContain(
      canTell ? 'after the test "leaves a timer" had ended' : "<<late>>",
    );
  });

  test("still shows a warning that failed only the first attempt", () => {
    expect(run.test("retried").status).toBe("passed");
    expect(run.output).toMatch(/earlier attempt at "retried"\s+console\.warn\s+<<warn once>>/);
  });

  test("prints a failing test's lines in order, under its name, each with its origin", () => {
    const lines = [5, 6, 8].map(
      (line, i) => `<<${["first", "second", "third"][i]}>>[^]{0,400}printing\\.test\\.js:${line}:`,
    );
    expect(run.output).toMatch(
      new RegExp(`Console output of "cart (> )?fails"[^<]*${lines.join("[^]{0,40}")}`),
    );
  });

  test.each(["first", "timeout", "snapshot", "assertions", "hook", "setup", "loading"])(
    "prints the %s line once, however its test or file failed",
    (name) => expect(run.count(`<<${name}>>`)).toBe(1),
  );

  test("leads with the nearest project line for a call from thirty frames deep", () => {
    const { message } = run.test("warns from deep");
    expect(message).toContain("logged at deep.test.js:2:");
    expect(message.match(/^ +at .*/m)[0]).toContain("deep.test.js:2:");
  });
});
