const { Call, occur } = require("../../src/core/call/call");
const { Origin } = require("../../src/core/call/origin");
const { submit } = require("../../src/core/intercept/intercept");
const { watched } = require("../../src/core/scope/watched");
const { platform } = require("../../src/platform/platform");
const { Run } = require("../../src/run/run");
const { inFile, refusal } = require("../support/messages");
const { useScriptedRuns } = require("../support/scripted-run");
const { useTerminal } = require("../support/terminal");

const start = useScriptedRuns();
const terminal = useTerminal();
const error = () => console.error("heard");

test("a page's calls are watched in the place of the console's, and its errors fail", () => {
  const target = { pageError() {} };
  const run = start({}, { pageConsole: { target, levels: ["pageError"] } });
  const thrown = () =>
    submit(
      target,
      new Call("pageError", [], occur(new Origin(""), run.model.test), "boom"),
      () => {},
    );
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
  const within = (path, action) => {
    run.model.enter((run.scope = run.model.file(path)), "define");
    return action();
  };
  within("lenient", () => run.watch({ failOn: [] }));
  within("muting", () => void (console.error = () => {}));
  const failing = ["lenient", "usual", "muting", "usual"].filter((path) =>
    within(path, () => run.test(error)),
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
    /^10,001 unexpected console calls:[^]*1 more call left out[^]*mockConsole\("warn", \[\/\^many\$\/\]\);/,
  );
  expect(run.printed[0][0]).toBe(
    'Console output of "t" (1 more call left out: past the record limit)',
  );
});

test("the warning that Node prints through the console is left to its own level", () => {
  const print = inFile("node:internal/process/warning", "(method, text) => method(text)");
  const run = start({ failOn: ["error", "warn"] });
  const calls = [
    ["error", "(node:1) Warning: x"],
    ["error", "other"],
    ["warn", "(node:1) Warning: x"],
    ["error", 5],
  ];
  const fails = calls.map(([level, text]) => run.test(() => print(console[level], text)) !== "");
  expect([fails, terminal.stderr]).toEqual([[false, true, true, true], "(node:1) Warning: x\n"]);
});

describe("where files share a process, a watch that starts as one of them loads", () => {
  const HEARD = expect.stringContaining("error  heard");

  test.each([
    ["is that file's alone, if the file starts it", "/project/watched.js", ["", "heard\n"]],
    ["is every file's, if a module starts it", "/project/helper.js", [HEARD, ""]],
  ])("%s", (_, starter, inOther) => {
    const model = new Run("/project");
    model.enter(model.file("/project/watched.js"), "define");
    const run = inFile(starter, "(start, model) => start({}, { model })")(start, model);
    const first = run.test(error);
    run.scope = model.file("/project/other.js");
    expect([first, run.test(error), terminal.stderr]).toEqual([HEARD, ...inOther]);
  });
});

test("what the runner writes while it prints held lines is not the test's", () => {
  const run = start({}, { output: { print: () => console.error("printed") } });
  run.test(() => console.log("clue"), { failed: true });
  expect([terminal.stderr, run.test(error), run.end()]).toEqual([
    "printed\n",
    expect.stringContaining("error  heard"),
    "",
  ]);
});

test("under MOCK_CONSOLE=live a call is written at once, and never again", () => {
  jest.replaceProperty(process, "env", { MOCK_CONSOLE: "live" });
  const write = jest.spyOn(platform, "writeNow").mockImplementation(() => {});
  const run = start();
  run.test(() => console.log("clue"), { failed: true });
  const written = write.mock.calls.flat();
  jest.restoreAllMocks();
  expect([written, run.printed]).toEqual([[expect.stringMatching(/^log:\n {2}clue\n/)], []]);
});

test("matchers are told of the levels that are captured, and of no silent one", () => {
  start({ capture: ["stdout"] }).test(() => {
    const { levels } = watched().current();
    expect(["warn", "stdout", "stderr", "time"].filter((one) => levels.includes(one))).toEqual([
      "warn",
      "stdout",
    ]);
  });
});

test("a failure lists 20 messages, the others print beside it, and a retry prints the 20", () => {
  const run = start();
  const text = run.test(
    () => [..."abcdefghijklmnopqrstu"].map((one) => console.warn(`no ${one}`)),
    { failed: true },
  );
  run.test(undefined, { previous: run.last });
  expect({ text, beside: run.printed[0], retry: run.printed[1].at(-1) }).toEqual({
    text: expect.stringContaining("no t\n  … and 1 more call\n"),
    beside: ["Unexpected calls that the failure has no room for", "no u"],
    retry: "no t",
  });
});

test("of a flood with one shape, 20 are shown and the rest counted, and another message is not lost", () => {
  const run = start();
  const text = run.test(() => {
    for (let i = 0; i < 5000; i++) console.error(`row ${i} is invalid`);
    console.error("needle");
  });
  expect({ text, beside: run.printed }).toEqual({
    text: expect.stringContaining("row 19 is invalid\n  … and 4,981 more calls\n"),
    beside: [[expect.stringContaining("and 4,980 more messages like those shown"), "needle"]],
  });
});

test.each([
  ["strings", () => "x".repeat(1e6)],
  ["objects that print shorter than they are", () => ({ data: { body: "x".repeat(1e6) } })],
  ["buffers", () => Buffer.alloc(1e6)],
])("held %s are limited by their size", (_, make) => {
  const run = start();
  run.test(() => Array.from({ length: 40 }, () => console.log(make())), { failed: true });
  expect(run.printed[0][0]).toContain("(10 more calls left out");
});

test("calls past the record limit fail a test, though all that were kept are excused", () => {
  const run = start();
  const text = run.test(() => {
    for (let i = 0; i < 10_002; i++) console.warn("many");
    for (const { occurrence } of watched().current().unexpected.calls) occurrence.excused = true;
  });
  expect(text).toBe(
    "2 unexpected console calls:\n  … 2 more calls left out: past the record limit",
  );
});
