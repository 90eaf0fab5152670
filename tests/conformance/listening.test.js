const { afterBody, conform, fails, okPass } = require("./conform");

// Each way to take a console method's calls, as source for a statement.
const MUTES = {
  function: `console.error = () => {};`,
  spy: `mocker.spyOn(console, "error").mockImplementation(() => {});`,
  "mock function": `console.error = mocker.fn();`,
  stub: `require("sinon").stub(console, "error");`,
  property: `Object.defineProperty(console, "error", { value() {}, configurable: true, writable: true });`,
  filter: `{ const inner = console.error; console.error = (text) => text === "other" && inner(text); }`,
  object: `globalThis.console = { ...console, error() {} };`,
};

const SCOPES = {
  test: (mute) => `test("ok: mutes", () => { ${mute} console.error("muted"); });`,
  beforeEach: (mute) => `describe("d", () => {
    beforeEach(() => { ${mute} });
    test("ok: mutes", () => { console.error("muted"); });
  });`,
  "describe's body": (mute) => `describe("d", () => {
    ${mute}
    describe("nested", () => { test("ok: mutes", () => { console.error("muted"); }); });
  });`,
  beforeAll: (mute) => `describe("d", () => {
    beforeAll(() => { ${mute} });
    test("first", () => { console.error("muted"); });
    describe("nested", () => { test("ok: mutes", () => { console.error("muted"); }); });
  });`,
};

const endsWithScope = Object.entries(MUTES).flatMap(([kind, mute]) =>
  Object.entries(SCOPES).map(([scope, define]) => ({
    packages: kind === "stub" ? ["sinon"] : [],
    files: {
      [`${kind}-${scope}.test.js`]: `${define(mute)} describe("later", () => { test("logs", () => { console.error("heard"); }); });`,
    },
    checks: {
      [`a ${kind} from a ${scope} mutes its own scope, and no later test`](run) {
        okPass(1)(run);
        fails("logs", "1 unexpected console call:\n  error  heard")(run);
        expect(run.tests.filter(({ status }) => status === "failed")).toHaveLength(1);
      },
    },
  })),
);

conform("the watch keeps listening", [
  ...endsWithScope,
  {
    files: {
      "bodies.test.js": `const quiet = () => {};
        const mute = () => mocker.spyOn(console, "warn").mockImplementation(quiet);
        const warns = (title) => test(title, () => { console.warn("heard"); });
        describe("A", () => { warns("comes first"); });
        describe("B", () => { mute(); warns("ok: has a spy"); });
        describe("C", () => { warns("comes between"); });
        describe("D", () => { mute(); warns("ok: has the same spy"); });
        console.error = quiet;
        describe("E", () => { test("ok: has the file's mute", () => { console.error("x"); }); });`,
      "outer-spy.test.js": `const spy = mocker.spyOn(console, "warn");
        describe("A", () => { test("has no implementation", () => { console.warn("heard"); }); });
        describe("B", () => { spy.mockImplementation(() => {}); test("ok: has one", () => { console.warn("x"); }); });`,
    },
    checks: {
      "a mute in a describe's body hides nothing from the others"(run) {
        okPass(4)(run);
        for (const title of ["comes first", "comes between", "has no implementation"])
          fails(title, "warn  heard")(run);
      },
    },
  },
  {
    needs: ["node"],
    files: {
      "wrapped.test.js": `const { error, warn } = console;
        console.error = (...args) => { error(...args); };
        mocker.spyOn(console, "warn").mockImplementation((...args) => { warn(...args); });
        test("logs through a filter", () => { console.error("heard"); });
        test("logs through a spy", () => { console.warn("heard"); });
        test("logs past the filter", () => { error("heard"); });`,
    },
    checks: {
      "a wrapper around the method is not a call's place"(run) {
        fails("logs through a filter", "logged at wrapped.test.js:4:")(run);
        fails("logs through a spy", "logged at wrapped.test.js:5:")(run);
        fails("logs past the filter", "logged at wrapped.test.js:6:")(run);
      },
    },
  },
  {
    packages: ["consola"],
    files: {
      "printers.test.js": `const { consola } = require("consola");
        const { error } = console;
        const printers = {
          consola: () => consola.wrapConsole(),
          stream: () => { console.error = (text) => void process.stderr.write(text + "\\n"); },
          level: () => { console.error = console.log; },
        };
        for (const [hook, define] of Object.entries({ beforeAll, beforeEach }))
          for (const [name, install] of Object.entries(printers)) describe(hook + name, () => {
            define(() => { install(); });
            afterEach(() => { consola.restoreConsole(); console.error = error; });
            test(name + " from " + hook, () => { console.error("printed elsewhere"); });
          });`,
    },
    checks: {
      "a function that prints the call elsewhere is no mute"(run) {
        expect(run.tests).toHaveLength(6);
        for (const { title } of run.tests)
          fails(title, "1 unexpected console call:\n  error  printed elsewhere")(run);
      },
    },
  },
  {
    needs: ["node"],
    run: {
      before: `{ const inner = console.error; console.error = (text) => void (/known/.test(text) || inner(text)); }
        console.warn = () => {};`,
    },
    files: {
      "filter.test.js": `test("ok: logs what the filter drops", () => { console.error("known noise"); });
        test("logs something else", () => { console.error(mark("other")); });
        test("warns", () => { console.warn("heard"); });`,
    },
    checks: {
      "a filter from an earlier setup file drops its noise, and nothing else"(run) {
        okPass(1)(run);
        fails("logs something else", "error  <<other>>")(run);
        expect(run.output).not.toMatch(/^\s*<<other>>/m);
      },
      "a blanket mute from an earlier setup file hides nothing": fails("warns", "warn  heard"),
    },
  },
  {
    files: {
      "whole-file.test.js": `const quiet = () => {}; console.error = quiet;
        test("ok: is muted", () => { console.error("x"); });
        test("ok: leaves another mute", () => { console.error = () => {}; });
        test("ok: is still muted", () => { console.error("x"); });`,
      "same-mute.test.js": `const quiet = () => {};
        describe("d", () => {
          beforeEach(() => { console.error = quiet; });
          for (const n of [1, 2]) test("ok: mutes again " + n, () => { console.error("x"); });
        });`,
    },
    checks: { "a file's mute lasts, and a mute may be made again": okPass(5) },
  },
  {
    files: {
      "forwarding.test.js": `const seen = []; let spy;
        test("ok: wraps", () => {
          const inner = console.error;
          console.error = (text) => { seen.push(text); inner(text); };
          spy = mocker.spyOn(console, "warn");
        });
        test("logs", () => { console.error("once"); });
        test("ok: was forwarded", () => {
          console.warn("w");
          expect(console).toHaveLoggedExactly(["w"]);
          expect([seen, spy.mock.calls]).toEqual([["once"], [["w"]]]);
        });
        for (let n = 0; n < 50; n++) test("leaves a spy " + n, () => { mocker.spyOn(console, "info"); });
        test("ok: has no pile of spies", () => {
          console.info("x");
          expect(console).toHaveLoggedMatching((message, level, origin) => origin.split("\\n").length < 60);
        });`,
    },
    checks: {
      "a wrapper or spy that forwards keeps working after its test"(run) {
        okPass(3)(run);
        fails("logs", "1 unexpected console call:\n  error  once")(run);
      },
    },
  },
  {
    files: {
      "implementation.test.js": `let spy;
        beforeAll(() => { spy = mocker.spyOn(console, "error"); require("mock-console-kit")("warn", []); });
        test("ok: silences", () => {
          spy.mockImplementation(() => {});
          console.warn.mockImplementation(() => {});
          console.error("x");
          console.warn("x");
        });
        test("logs", () => { console.error("heard"); console.warn("heard"); });
        describe("d", () => {
          beforeEach(() => { mocker.resetAllMocks(); });
          test("logs after a reset", () => { console.error("heard"); });
        });`,
    },
    checks: {
      "a test's implementation on an outer spy or mock ends with that test"(run) {
        okPass(1)(run);
        fails("logs", "2 unexpected console calls")(run);
      },
      "a reset does not turn a spy into a mute": fails("logs after a reset", "error  heard"),
    },
  },
  {
    needs: ["spies"],
    run: { settings: ["resetMocks"] },
    files: {
      "reset.test.js": `beforeAll(() => { mocker.spyOn(console, "error"); });
        test("first", () => { console.error("heard"); });
        test("second", () => { console.error("heard"); });`,
    },
    checks: {
      "nor does the option that resets mocks"(run) {
        for (const title of ["first", "second"]) fails(title, "error  heard")(run);
      },
    },
  },
  {
    files: {
      "after-all.test.js": `test("ok: leaves a mute", () => { console.error = () => {}; });
        afterAll(() => { console.error("heard"); });`,
    },
    checks: {
      "a test's mute does not reach afterAll": (run) =>
        expect(run.file("after-all").message).toContain("error  heard"),
    },
  },
  {
    files: {
      "asked.test.js": `const mockConsole = require("mock-console-kit");
        const mute = (level = "error") => mocker.spyOn(console, level).mockImplementation(() => {});
        afterEach(() => { mocker.restoreAllMocks(); });
        test("denies a spy's call", () => { mute(); console.error("taken"); expect(console).not.toHaveErroredMatching("taken"); });
        test("ok: asserts a spy's call", () => { mute(); console.error("taken %d", 1); expect(console).toHaveLoggedExactly(["taken 1"]); });
        test("asks a spy for the order", () => { mute(); console.error("a"); console.log("b"); expect(console).not.toHaveLoggedInOrder(["a", "b"]); });
        test("denies a function's call", () => { console.error = () => {}; console.error("x"); expect(console).not.toHaveErroredMatching("x"); });
        test("denies it to a mock", () => { const mock = mockConsole("warn"); console.warn = () => {}; console.warn("x"); expect(mock).toHaveLoggedNothing(); });
        test("asks a restored mock", () => { const mock = mockConsole("warn", []); console.warn = () => {}; mock.restore(); mock.expected(); });
        describe("d", () => {
          beforeAll(() => { console.info = () => {}; });
          test("ok: asserts an outer function's call", () => {
            expect(console).not.toHaveLoggedMatching({ level: "info" });
            console.info("taken");
            expect(console).toHaveLoggedMatching({ message: "taken", from: "asked.test.js" });
          });
        });`,
    },
    checks: {
      "a matcher answers from a mute's calls, where they can be read"(run) {
        okPass(2)(run);
        fails("denies a spy's call", "1 matching call:\n  error  taken")(run);
      },
      "a matcher or expected() throws where they cannot"(run) {
        fails("asks a spy for the order", "cannot tell the order, because a spy took")(run);
        fails("denies a function's call", "cannot tell, because console.error was replaced")(run);
        fails("denies it to a mock", "toHaveLoggedNothing: cannot tell, because console.warn")(run);
        fails("asks a restored mock", "expected: cannot tell, because console.warn")(run);
      },
    },
  },
  {
    needs: ["node"],
    files: {
      "replaced.test.js": `const fresh = () => new (require("console").Console)(process.stdout);
        globalThis.console = fresh();
        console.warn("at the top");
        test("logs", () => { console.error("heard"); });
        describe("d", () => {
          beforeEach(() => { globalThis.console = fresh(); });
          test("logs after a hook", () => { console.error("heard"); });
          test("ok: is quiet", () => {});
        });
        test("replaces it", () => { globalThis.console = fresh(); });`,
    },
    checks: {
      "a new console object is followed"(run) {
        okPass(1)(run);
        for (const title of ["logs", "logs after a hook"]) fails(title, "error  heard")(run);
        expect(run.output).toMatch(/at import:\s+warn {2}at the top/);
      },
      "one that came in mid-test is reported": (run, runner) =>
        expect(afterBody(run, runner, "replaces it")).toContain("The console was replaced"),
    },
  },
  {
    packages: ["loglevel"],
    files: {
      "saved.test.js": `const log = require("loglevel"), mockConsole = require("mock-console-kit");
        const { info } = console;
        test("ok: mocks", () => {
          const mock = mockConsole("warn");
          log.warn("saved");
          expect(mock).toHaveLoggedExactly(["saved"]);
        });
        test("passes it on", () => { mockConsole("warn", []); log.warn("saved"); });
        test("ok: has an implementation that calls a saved method", () => {
          const mock = mockConsole({ info: (text) => info(text) });
          console.info("x");
          expect(mock.counts.errors).toBe(1);
        });`,
    },
    checks: {
      "a mock gets the calls to a method that was saved under the watch"(run) {
        okPass(2)(run);
        fails("passes it on", "1 unexpected console call:\n  warn  saved")(run);
      },
    },
  },
  {
    needs: ["retries"],
    files: {
      "attempts.test.js": `mocker.retryTimes?.(1);
        let attempt = 0;
        const body = async () => {
          if (++attempt === 1) { setTimeout(() => console.warn("left over"), 20); throw new Error("x"); }
          await sleep(80);
          expect(console).toHaveWarnedMatching("left over");
        };
        if (mocker.retryTimes) test("retried", body); else test("retried", { retry: 1 }, body);`,
    },
    checks: {
      "a retry cannot excuse what the first attempt left behind"(run, runner) {
        if (runner.differs("untracedLeftovers"))
          return expect(run.test("retried").status).toBe("passed");
        expect(run.test("retried").status).toBe("failed");
        expect(run.output).toContain('made late, after the test "retried" had ended');
      },
    },
  },
  ...["jsdom", "happy-dom"].map((dom) => ({
    needs: [dom === "jsdom" ? "dom" : "Vitest"],
    packages: [dom],
    run:
      dom === "jsdom"
        ? { settings: ["jsdom"] }
        : {
            config: `environment: "happy-dom", environmentOptions: { happyDOM: { settings: { enableJavaScriptEvaluation: true, suppressInsecureJavaScriptEnvironmentWarning: true, disableJavaScriptFileLoading: true } } }`,
          },
    files: {
      "page.test.js": `const add = (fields) => document.body.append(Object.assign(document.createElement("script"), fields));
        test("runs a script", () => { add({ textContent: "console.error('from the page')" }); });
        test("loads a script", () => { add({ src: "http://127.0.0.1:1/a.js" }); });`,
    },
    checks: {
      [`what a page logs under ${dom} fails its test, in the ordinary way`](run) {
        fails("runs a script", "error  from the page")(run);
        if (dom === "happy-dom") fails("loads a script", "Failed to load script")(run);
        expect(run.output).not.toContain("EISDIR");
      },
    },
  })),
]);
