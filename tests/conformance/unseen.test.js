// Ways for a call to go round the watch's own methods. Each has a control that must stay green.
const { conform, fails, okPass } = require("./conform");

const HEARD = "1 unexpected console call:\n  error  heard";
const heard =
  (...titles) =>
  (run) =>
    titles.forEach((title) => fails(title, HEARD)(run));

const BLANKET_MUTES = {
  "a function": `console.error = () => {};`,
  "a function with unused parameters": `console.error = function (message, ...rest) { return undefined; };`,
  "a copy of the console": `globalThis.console = { ...console, error: mocker.fn() };`,
  "a spy": `mocker.spyOn(console, "error").mockImplementation(() => {});`,
};

const UNDER_A_BLANKET = {
  "a.test.js": `test("logs", () => { console.error("heard"); });
    test("ok: mutes for itself", () => { mocker.spyOn(console, "error").mockImplementation(() => {}); console.error("x"); });
    test("logs again", () => { console.error("heard"); });`,
};

const blanket = (title, run, needs = []) => ({
  needs,
  run,
  files: UNDER_A_BLANKET,
  checks: {
    [`${title} hides nothing, and a test's own mute still does`](results) {
      heard("logs", "logs again")(results);
      okPass(1)(results);
    },
  },
});

const FILTER = `{ const inner = console.error; console.error = (...args) => { if (!/known/.test(args[0])) inner(...args); }; }`;

const filter = (title, run, needs = []) => ({
  needs: ["node", ...needs],
  run,
  files: {
    "a.test.js": `test("logs", () => { console.error("heard"); }); test("ok: is filtered", () => { console.error("known"); });`,
  },
  checks: {
    [`${title} drops its noise, and nothing else`](results) {
      heard("logs")(results);
      okPass(1)(results);
    },
  },
});

const COVERED = { settings: ["coverage"] };

conform("the watch sees every call", [
  ...Object.entries(BLANKET_MUTES).map(([kind, after]) =>
    blanket(`${kind} in a later setup file`, { after }),
  ),
  blanket("a spy from a setup file's beforeEach", {
    after: `rootHook("beforeEach", () => { ${BLANKET_MUTES["a spy"]} });`,
  }),
  blanket("a function from a setup file's beforeAll", {
    after: `rootHook("beforeAll", () => { ${BLANKET_MUTES["a function"]} });`,
  }),
  filter("a filter in a later setup file", { after: FILTER }),
  ...["before", "after"].flatMap((when) => [
    blanket(
      `with coverage, a mute ${when} the watch`,
      {
        ...COVERED,
        [when]: `require("./mute");`,
        modules: { "mute.js": `console.error = (message) => {};` },
      },
      ["Jest"],
    ),
    filter(
      `with coverage, a filter ${when} the watch`,
      { ...COVERED, [when]: `require("./filter");`, modules: { "filter.js": FILTER } },
      ["Jest"],
    ),
  ]),
  {
    packages: ["loglevel"],
    run: { before: `globalThis.logger = require("loglevel"); globalThis.saved = { ...console };` },
    files: {
      "saved.test.js": `test("logs through a logger", () => { logger.error("heard"); });
        test("logs through a saved method", () => { saved.error("%s", "heard"); });
        test("ok: asserts it", () => { logger.error("old"); expect(console).toHaveLoggedExactly([{ level: "error", message: /^old$/, from: "saved.test.js" }]); });
        test("ok: mocks it", () => { require("mock-console-kit")("error", ["x"], { verify: true }); logger.error("x"); });
        test("ok: logs quietly", () => { saved.log(mark("quiet")); });`,
    },
    checks: {
      "a method that was saved before the watch started is judged, placed and held"(run) {
        heard("logs through a logger", "logs through a saved method")(run);
        fails("logs through a logger", "logged at saved.test.js:1:")(run);
        okPass(3)(run);
        expect(run.count("<<quiet>>")).toBe(0);
      },
    },
  },
  {
    run: { before: `globalThis.saved = { ...console };` },
    files: {
      "early.test.js": `test("logs", () => { saved.error("heard"); });
        test("ok: logs quietly", () => { saved.log(mark("quiet")); });`,
    },
    checks: {
      "so is one that an earlier setup file saved, in a browser too"(run) {
        fails("logs", `${HEARD}\n         logged at early.test.js:1:`)(run);
        okPass(1)(run);
        expect(run.count("<<quiet>>")).toBe(0);
      },
    },
  },
  {
    needs: ["node"],
    run: {
      before: `globalThis.saved = { ...console };
        for (const redact of [/sk-\\w+/, "hunter2"]) require("mock-console-kit/route").routeConsole({ redact });`,
    },
    files: { "routed.test.js": `test("logs", () => { saved.error("heard sk-a"); });` },
    checks: {
      "a saved method keeps its level beneath routes that redact": fails(
        "logs",
        `${HEARD} [REDACTED]`,
      ),
    },
  },
  {
    needs: ["node"],
    files: {
      "module.test.js": `const { error, Console } = require("console");
        test("imports the method", () => { error("heard"); });
        test("makes a console", () => { new Console(process.stdout).error("heard"); });
        test("ok: makes a console that prints nowhere", () => { new Console(new (require("stream").PassThrough)()).error("x"); });
        test("ok: writes to a stream", () => { process.stderr.write(mark("written") + "\\n"); });`,
      "hook.test.js": `describe("d", () => {
          const usual = console;
          beforeAll(() => { globalThis.console = new (require("console").Console)(process.stdout); console.error("heard"); });
          afterAll(() => { globalThis.console = usual; });
          test("is quiet", () => {});
        });`,
    },
    checks: {
      "node:console, and any console on the real streams, is judged"(run) {
        heard("imports the method", "makes a console")(run);
        okPass(2)(run);
        expect(run.count("<<written>>")).toBe(1);
      },
      "so is a new console in the hook that installs it": (run) =>
        expect(run.file("hook").message).toMatch(/in beforeAll:\s+error {2}heard/),
    },
  },
  {
    needs: ["node"],
    files: {
      "body.test.js": `const during = (replacement) => () => {
          const { error } = console;
          console.error = replacement();
          const installed = console.error;
          console.error("heard");
          expect(console.error).toBe(installed);
          console.error = error;
        };
        test("writes to stderr", during(() => (text) => process.stderr.write(text + "\\n")));
        test("logs on another level", during(() => (...args) => console.log(...args)));
        test("is another level", during(() => console.log));
        test("ok: collects", during(() => (text) => void [].push(text)));
        test("ok: logs beside a mute", () => { mocker.spyOn(console, "error").mockImplementation(() => {}); console.log("x"); });`,
    },
    checks: {
      "a function that a body installs and takes off is no mute if it prints"(run) {
        heard("writes to stderr", "logs on another level", "is another level")(run);
        okPass(2)(run);
      },
    },
  },
  {
    needs: ["spies"],
    files: {
      "reset.test.js": `afterEach(() => { mocker.restoreAllMocks(); });
        describe("passing on", () => {
          beforeEach(() => { mocker.spyOn(console, "error"); });
          test("resets all", () => { mocker.resetAllMocks(); console.error("heard"); mocker.clearAllMocks(); });
        });
        describe("muting", () => {
          beforeEach(() => { mocker.spyOn(console, "error").mockImplementation(() => {}); });
          test("ok: clears", () => { mocker.clearAllMocks(); console.error("x"); expect(console.error).toHaveBeenCalledTimes(1); });
        });
        test("ok: has no getter for the console", () => {
          expect(Object.getOwnPropertyDescriptor(globalThis, "console").get).toBeUndefined();
        });`,
    },
    checks: {
      "a reset in a body does not turn a spy into a mute"(run) {
        heard("resets all")(run);
        okPass(2)(run);
      },
    },
  },
  {
    needs: ["node", "concurrent"],
    files: {
      "siblings.test.js": `const saved = console;
        test.concurrent("ok: mutes", async () => {
          const spy = mocker.spyOn(console, "error").mockImplementation(() => {});
          await sleep(60);
          console.error("muted");
          expect(spy).toHaveBeenCalledWith("muted");
          spy.mockRestore();
        });
        test.concurrent("logs through a saved console", async () => { await sleep(10); saved.error("heard"); });
        test.concurrent("logs meanwhile", async () => { await sleep(20); console.error("heard"); });`,
    },
    checks: {
      "a mute hides nothing from a concurrent sibling"(run) {
        heard("logs meanwhile", "logs through a saved console")(run);
        okPass(1)(run);
      },
    },
  },
  {
    needs: ["spies", "node"],
    files: {
      "name.test.js": `test("has no call", () => { expect(mocker.spyOn(console, "error")).toHaveBeenCalled(); });
        test("ok: has the usual name", () => { expect(console.warn.name).not.toMatch(/entry/i); });`,
    },
    checks: {
      "a spy has the name that it has without the watch"(run, { name }) {
        fails("has no call", name === "Jest" ? "expect(jest.fn())" : 'expected "error" to be')(run);
        okPass(1)(run);
      },
    },
  },
]);
