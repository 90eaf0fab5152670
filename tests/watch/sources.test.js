const { Call, occur } = require("../../src/core/call/call");
const { Origin } = require("../../src/core/call/origin");
const { submit } = require("../../src/core/intercept/intercept");
const { Test } = require("../../src/core/scope/scope");
const { FilesInProcess } = require("../../src/runners/files-in-process");
const { refusal } = require("../support/messages");
const { useScriptedRuns } = require("../support/scripted-run");
const { useTerminal } = require("../support/terminal");

const start = useScriptedRuns();
const terminal = useTerminal();
const error = () => console.error("heard");

test("a page's calls are watched in the place of the console's, and its errors fail", () => {
  const target = { pageError() {} };
  const run = start({}, { source: { target, levels: ["pageError"] } });
  const thrown = () =>
    submit(target, new Call("pageError", [], occur(new Origin(""), run.running), "boom"), () => {});
  run.suite(() =>
    expect([run.test(error), run.test(thrown)]).toEqual([
      "",
      expect.stringContaining("pageError  boom"),
    ]),
  );
  expect(refusal(() => run.watch({ capture: ["stdout"] }))).toContain("a page has no streams");
});

test("where files share a process, each has its own options and mutes", () => {
  const run = start();
  const files = new FilesInProcess(run.file);
  const inFile = (path, action) => {
    files.enter(path);
    run.scope = files.scope;
    return action();
  };
  inFile("lenient", () => run.watch({ failOn: [] }));
  inFile("muting", () => void (console.error = () => {}));
  const failing = ["lenient", "usual", "muting", "usual"].filter((path) =>
    inFile(path, () => run.test(error)),
  );
  expect(failing).toEqual(["usual", "usual"]);
});

test("text like one of Node's warnings fails, if the program logs it", () => {
  expect(start().test(() => console.error("(node:1) Warning: x"))).toContain(
    "error  (node:1) Warning: x",
  );
});

test("a timer whose end is held does not stay on the console", () => {
  const time = jest.spyOn(console, "time");
  const run = start();
  run.test(() => console.time("held"));
  run.watch({ print: "always" });
  run.test(() => (console.time("printed"), console.timeEnd("printed")));
  expect([time.mock.calls, terminal.stdout]).toEqual([
    [["printed"]],
    expect.stringMatching(/^printed: /),
  ]);
});

test("past the record limit, a failure and a title count what they leave out, and offer a mock", () => {
  const run = start();
  const text = run.test(() => {
    for (let i = 0; i < 10_001; i++) for (const level of ["warn", "log"]) console[level]("many");
  });
  expect(text).toMatch(
    /^10,001 unexpected console calls:[^]*1 more call left out[^]*mockConsole\("warn", \["many"\]\);$/,
  );
  expect(run.printed[0][0]).toBe(
    'Console output of "t" (1 more call left out: past the record limit)',
  );
});

test("a body that is still running when a timer fires has made its calls itself", async () => {
  const run = start({}, { lifecycle: { isInBody: () => false } });
  const { observer } = run.file;
  observer.testStarted((run.running = new Test("t", false)));
  observer.stepStarted("body");
  error();
  await new Promise((resolve) => setTimeout(resolve, 20));
  console.warn("last");
  expect(run.running.end(false)[0].message.match(/^1 unexpected.*/gm)).toEqual([
    "1 unexpected console call:",
    "1 unexpected console call just after the test's body:",
  ]);
});
