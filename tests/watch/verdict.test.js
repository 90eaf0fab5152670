const { mock: nodeMock } = require("node:test");
const sinon = require("sinon");
const { occur } = require("../../src/core/call/call");
const { Origin } = require("../../src/core/call/origin");
const { matchers, mockConsole } = require("../../src/entries");
const { Collector } = require("../../src/report/collector");
const { failOnConsolePolicy } = require("../../src/watch/fail-on-console");
const { vitestFailOnConsolePolicy } = require("../../src/watch/vitest-fail-on-console");
const { refusal } = require("../support/messages");
const { useScriptedRuns } = require("../support/scripted-run");
const { useTerminal } = require("../support/terminal");

expect.extend(matchers);
const start = useScriptedRuns();
const terminal = useTerminal();
const warn = () => console.warn("old");
const heading = (failure) => failure.split("\n")[0];
const FIX = "Fix the cause or, if it is expected,";
const ASSERT = `${FIX} assert it after the code that logs it:\n  `;
const LINE = '{ match: /^old$/, files: "a.test.js" },';
const OR_RULE = `\nIf it is not awaited, is logged only once or depends on timing, add a rule to the watch: { match: /^old$/ },`;
const MOCK = `${FIX} start the test with:\n  mockConsole("warn", [/^old$/]);\nImport or require { mockConsole } from "mock-console-kit".${OR_RULE}`;
const RULE = `${FIX} add a rule to the watch:\n  ${LINE}`;
const BARE_RULE = `${FIX} add a rule to the watch:\n  { match: /^old$/ },`;
const failure = (words, advice) => `1 unexpected console call${words}:\n  warn  old\n\n${advice}`;

describe("a failure says when the call came, and what to paste", () => {
  test.each([
    [undefined, "body", "", `${ASSERT}expect(console).toHaveWarnedMatching(/^old$/);${OR_RULE}`],
    [undefined, "before", "", `${ASSERT}expect(console).toHaveWarnedMatching(/^old$/);${OR_RULE}`],
    [undefined, "after", " in afterEach", MOCK],
    ["mock", "body", "", MOCK],
    ["mock", "before", "", RULE],
    [
      "pageConsole",
      "body",
      "",
      `${ASSERT}await expect(pageConsole).toHaveWarnedMatching(/^old$/);\nTake that fixture in the test: async ({ page, pageConsole }) => { … }${OR_RULE}`,
    ],
    ["pageConsole", "after", " in afterEach", RULE],
  ])("on a runner that expects with %s, in the %s step", (expects, step, words, advice) => {
    const run = start(
      {},
      {
        mock: { framework: null },
        pageConsole: { pageConsole: { target: console, levels: ["warn"] } },
      }[expects],
    );
    expect(run.test(step === "body" ? warn : undefined, { [step]: warn })).toBe(
      failure(words, advice),
    );
  });

  test.each([
    ["Sinon", () => sinon.spy(console, "warn"), () => sinon.restore()],
    ["node:test", () => nodeMock.method(console, "warn"), () => nodeMock.reset()],
  ])("under a spy of %s, which a mock would take the place of", (_, before, after) => {
    const run = start({}, { framework: null });
    expect(run.test(warn, { before, after })).toBe(failure("", RULE));
  });

  test.each([
    ["define", " at import"],
    ["beforeAll", " in beforeAll"],
    ["afterAll", " in afterAll"],
    ["between", " outside any test"],
  ])("in the step %s", (step, words) => {
    const run = start();
    run.model.enter(run.file, step);
    warn();
    expect(run.end()).toBe(failure(words, step === "define" ? BARE_RULE : RULE));
  });

  test("after its test has ended, unless the runner is reporting that test", () => {
    const run = start();
    run.test(undefined, { name: "first" });
    run.model.enter((run.traced = run.last), "reporting");
    console.error("shown");
    run.last.step = "between";
    warn();
    expect([terminal.stderr, run.end()]).toEqual([
      "shown\n",
      failure(' made late, after the test "first" had ended', BARE_RULE),
    ]);
  });

  test("in a hook that the runner names no test for, with a pattern for each message", () => {
    const run = start();
    const text = run.test(() => (run.model.advance("afterEach"), warn(), console.warn("new")));
    expect(text).toMatch(/in afterEach:[^]*mockConsole\("warn", \[\/\^\(old\|new\)\$\/\]\);/);
  });

  test("for each level and moment", () => {
    const body = () => (console.error("bad"), console.assert(false, "broken"));
    expect(
      start()
        .test(body, { after: warn })
        .replace(/\nIf it is not awaited[^]*?\n\n/, "\n\n"),
    ).toBe(
      `2 unexpected console calls:\n  error   bad\n  assert  Assertion failed: broken\n\n${ASSERT}expect(console).toHaveErroredMatching(/^bad$/);
  expect(console).toHaveLoggedMatching({ level: "assert", message: /^Assertion failed: broken$/ });\n\n${failure(" in afterEach", MOCK)}`,
    );
  });
});

describe("printing", () => {
  const body = () => {
    console.log("clue");
    console.warn("asserted");
    expect(console).toHaveWarnedMatching("asserted");
  };

  test.each([
    ["on-failure", false, [], ""],
    ["on-failure", true, [['Console output of "t"', "clue", "asserted"]], ""],
    ["never", true, [], ""],
    ["always", true, [], "clue\n"],
  ])("under %s, where the test's failing is %s", (print, failed, printed, stdout) => {
    const run = start({ print });
    expect([run.test(body, { failed }), run.printed, terminal.stdout]).toEqual([
      "",
      printed,
      stdout,
    ]);
  });

  test("an early verdict keeps the lines for a cleanup that fails", () => {
    const run = start();
    run.test(() => (console.log("clue"), run.last.judge(false)), { failed: true });
    expect(run.printed).toEqual([['Console output of "t"', "clue"]]);
  });

  test("a quiet retry fails for an attempt that was only noisy, whatever came between", () => {
    const run = start();
    const first = run.test(warn);
    const second = run.test(undefined, { previous: run.last, failed: true });
    const third = run.test(undefined, { previous: run.last });
    expect({ second, third }).toEqual({
      second: "",
      third: `An earlier attempt failed on nothing but the calls below. A retry does not forgive them, since many warnings come only once in a process.\n\n${first}`,
    });
  });

  test("a retry passes, and shows the calls of an attempt that failed by itself too", () => {
    const run = start();
    run.test(() => (warn(), warn()), { failed: true });
    expect(run.test(undefined, { previous: run.last })).toBe("");
    expect(run.printed).toEqual([['Unexpected calls in an earlier attempt at "t"', "old"]]);
  });

  test("a describe that is retried is forgiven its own calls, and no earlier ones", () => {
    const run = start();
    warn();
    const { order } = occur(new Origin(""));
    console.error("forgiven");
    run.model.retry(order);
    expect([run.printed, run.end()]).toEqual([
      [["Unexpected calls in an earlier attempt at a describe", "forgiven"]],
      failure(" at import", BARE_RULE),
    ]);
  });

  test("a file's own lines print if it fails, or fails to load", () => {
    const run = start();
    console.log("clue");
    run.end(true);
    const broken = start();
    warn();
    console.log("clue");
    broken.model.failToLoad();
    expect([run.printed, broken.printed]).toEqual([
      [["Console output outside any test", "clue"]],
      [["Console output before the file failed to load", "old", "clue"]],
    ]);
  });

  test("calls that print nothing are left alone, unless failOn names them", () => {
    const run = start({ failOn: ["assert", "groupEnd"] });
    expect(run.test(() => (console.assert(true), console.time("x")))).toBe("");
    expect(heading(run.test(() => console.groupEnd()))).toBe("1 unexpected console call:");
  });
});

describe("options", () => {
  test("rules hide, keep and forbid, and the reporter learns which were used", () => {
    const collector = new Collector({ frames: "place" });
    const rules = [
      { match: "hidden", group: "Hidden" },
      { match: "kept", keep: true },
      { match: "old", fail: true },
      { match: "unused" },
    ];
    const run = start({ rules, failOn: ["error"] }, { collector });
    expect(run.test(() => (console.error("hidden"), console.error("kept")), { failed: true })).toBe(
      "",
    );
    warn();
    expect([terminal.stderr, run.printed]).toEqual(["kept\n", []]);
    expect(run.end()).toContain("add a rule to the watch, above the others:");
    const { rules: used, counted } = collector.collection;
    expect(Object.values(used)).toEqual([true, true, false]);
    expect(counted.map(({ heading: name, withheld }) => [name, withheld])).toEqual([
      ["Hidden", 1],
      [undefined, 0],
      [null, 1],
    ]);
  });

  test("skip is asked once for a test, which then prints and passes", () => {
    const skip = jest.fn(({ testName }) => testName === "skipped");
    const run = start({ skip });
    expect(run.test(() => (warn(), warn()), { name: "skipped" })).toBe("");
    expect(run.test(warn)).toContain("warn  old");
    console.log("outside");
    expect([terminal.stderr, skip.mock.calls.flat()]).toEqual([
      "old\nold\n",
      ["skipped", "t", ""].map((testName) => ({ testName, testPath: "/project/a.test.js" })),
    ]);
  });

  test("skip is asked about a late call's own test", () => {
    const run = start({ skip: ({ testName }) => testName === "skipped" });
    console.log("outside");
    run.test(undefined, { name: "skipped" });
    run.traced = run.last;
    warn();
    expect([run.end(), terminal.stderr]).toEqual(["", "old\n"]);
  });

  test("a rule may be for some files, and may compare arguments", () => {
    const rules = [
      { match: "old", files: "other.test.js" },
      { match: { args: [{ id: 1 }] }, files: "a.test.js" },
    ];
    const run = start({ rules });
    expect([run.test(() => console.warn({ id: 1 })), heading(run.test(warn))]).toEqual([
      "",
      "1 unexpected console call:",
    ]);
  });

  test("the reporter learns of the rules that a second call has replaced", () => {
    const collector = new Collector({ frames: "place" });
    const run = start({ rules: [{ match: "old" }] }, { collector });
    run.test(warn);
    run.watch(() => failOnConsolePolicy({}));
    expect([run.end(), collector.collection.rules]).toEqual(["", { 'rules[0] ("old")': true }]);
  });

  test("a rule may log, and one that throws fails the test", () => {
    const match = (message) => {
      console.info("asked");
      if (message === "boom") throw new Error("bad rule");
    };
    expect(start({ rules: [{ match }] }).test(() => console.log("boom"))).toContain("bad rule");
    expect(terminal.stdout).toBe("asked\n");
  });

  test("a second call replaces them, and the end takes the watch off", () => {
    const { error } = console;
    const run = start({ capture: ["processWarning"] });
    run.watch({ failOn: ["processWarning", "log"] });
    expect(run.test(warn)).toBe("");
    expect(run.test(() => process.emitWarning("leak"))).toContain("processWarning  Warning: leak");
    run.end();
    expect(console.error).toBe(error);
    expect(refusal(() => run.watch({}))).toContain("or its tests are over");
  });

  test("ownerStack and ignoreFrames choose a call's place", () => {
    const ownerStack = () =>
      "\n    at wrap (/project/logger.js:1:1)\n    at Cart (/project/cart.js:3:4)";
    const run = start({ ownerStack, ignoreFrames: ["logger.js", "unrelated"] });
    let calls;
    run.test(() => ((calls = mockConsole("warn")), warn()));
    expect(calls.calls[0].location).toEqual({ file: "/project/cart.js", line: 3, column: 4 });
  });
});

describe("the options of the fail-on-console packages", () => {
  const CALLS = ["assert", "debug", "error", "info", "log", "warn", "trace", "table", "count"];
  const failing = (policy) => {
    const run = start(() => policy);
    return CALLS.filter((level) =>
      run.test(() => console[level](level === "assert" ? false : "x")),
    ).join();
  };

  test.each([
    [{}, "Jest", "error,warn,trace"],
    [{}, "Vitest", "assert,error,warn,trace"],
    [{ shouldFailOnLog: true, shouldFailOnError: false }, "Jest", "log,warn,table"],
    [{ shouldFailOnLog: true, shouldFailOnWarn: false }, "Vitest", "error,log,trace,table,count"],
    [
      {
        shouldFailOnAssert: true,
        shouldFailOnDebug: true,
        shouldFailOnInfo: true,
        shouldFailOnWarn: false,
      },
      "Vitest",
      "assert,debug,error,info,trace",
    ],
  ])("%j on %s fails %s", (options, runner, levels) =>
    expect(failing(failOnConsolePolicy(options, runner))).toBe(levels),
  );

  test.each([
    [failOnConsolePolicy, "Expected test not to call console.warn()."],
    [
      vitestFailOnConsolePolicy,
      "vitest-fail-on-console > Expected test not to call console.warn().",
    ],
  ])("callbacks silence and allow, and a failure has that package's words", (make, words) => {
    const options = {
      silenceMessage: (text, method) => text === "a" && method === "warn",
      allowMessage: (text) => text === "b",
    };
    const run = start(() => make(options));
    expect(run.test(() => ["a", "b"].forEach((text) => console.warn(text)))).toBe("");
    expect([heading(run.test(warn)), terminal.stderr]).toEqual([words, "b\n"]);

    run.watch(() => make({ errorMessage: (method) => `No ${method}`, shouldPrintMessage: true }));
    warn();
    console.warn("7");
    expect([run.end(), terminal.stderr]).toEqual([
      expect.stringMatching(
        /^No warn\n[^]*add to the options:\n {2}silenceMessage: \(message\) => \/\^old\$\/\.test\(message\) \|\| \/.*\/\.test\(message\),$/,
      ),
      "b\nold\n7\n",
    ]);
  });

  test.each([
    ["group", "log"],
    ["groupCollapsed", "log"],
    ["timeLog", "log"],
    ["timeEnd", "log"],
    ["assert", "warn"],
  ])("Vitest's package hears %s as %s", (level, method) => {
    const silenceMessage = jest.fn(() => true);
    const run = start(() => vitestFailOnConsolePolicy({ shouldFailOnLog: true, silenceMessage }));
    expect(run.test(() => console[level](""))).toBe("");
    expect(silenceMessage.mock.calls.map(([, name]) => name)).toEqual([method]);
  });

  test("other levels print at once, silenced ones never, and each failing method has a line", () => {
    const run = start(() => failOnConsolePolicy({ silenceMessage: (text) => text === "hidden" }));
    const text = run.test(
      () => (console.log("a"), console.warn("hidden"), warn(), console.error("b")),
    );
    expect([text.split("\n\n")[0], terminal.stdout, terminal.stderr, run.printed]).toEqual([
      "Expected test not to call console.warn().\nExpected test not to call console.error().",
      "a\n",
      "",
      [],
    ]);
  });

  test("Jest's callbacks get the groups, an assertion's own text, and bold", () => {
    const silenceMessage = jest.fn();
    const options = {
      shouldFailOnAssert: true,
      silenceMessage,
      errorMessage: (method, bold) => bold(method),
    };
    const text = start(() => failOnConsolePolicy(options)).test(
      () => (console.group("a"), console.group("b"), console.assert(false, "x")),
    );
    expect([heading(text), silenceMessage.mock.calls]).toEqual([
      "\x1b[1massert\x1b[22m",
      [["x", "assert", { group: "b", groups: ["a", "b"] }]],
    ]);
  });

  test.each([-1, "5"])("afterEachDelay: %j is refused", (afterEachDelay) => {
    expect(refusal(() => vitestFailOnConsolePolicy({ afterEachDelay }))).toContain(
      "failOnConsole: afterEachDelay must be a number of milliseconds",
    );
    expect(vitestFailOnConsolePolicy({ afterEachDelay: 0 }).failOn).toEqual(["error", "warn"]);
  });
});
