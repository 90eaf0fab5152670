const sinon = require("sinon");
const { matchers, mockConsole } = require("../../src/entries");
const { Collector } = require("../../src/report/collector");
const { useScriptedRuns } = require("../support/scripted-run");
const { createTerminal, useTerminal } = require("../support/terminal");

expect.extend(matchers);
const start = useScriptedRuns();
const terminal = useTerminal();
const error = () => console.error("heard");
const HEARD = expect.stringMatching(/^1 unexpected console call:\n {2}error {2}heard\n/);

const MUTES = {
  function: () => void (console.error = () => {}),
  spy: () => void jest.spyOn(console, "error").mockImplementation(() => {}),
  "mock function": () => void (console.error = jest.fn()),
  stub: () => void sinon.stub(console, "error"),
  "console object": () => void (globalThis.console = { ...console, error() {} }),
};

describe.each(Object.entries(MUTES))("a %s", (_, mute) => {
  test("mutes its own test, and no later one", () => {
    const run = start();
    expect([run.test(() => (mute(), error())), run.test(error), run.test(error)]).toEqual([
      "",
      HEARD,
      HEARD,
    ]);
  });

  test("mutes its own describe, and the reporter counts the calls", () => {
    const collector = new Collector({ frames: "place" });
    const run = start({}, { collector });
    run.suite(() => {
      mute();
      expect([run.test(error), run.test(() => (error(), error()))]).toEqual(["", ""]);
    });
    expect([run.test(error), collector.collection.muted]).toEqual([HEARD, 3]);
  });

  test("mutes its whole file, also after a test has left another", () => {
    const run = start();
    mute();
    expect([run.test(error), run.test(MUTES.function), run.test(error), run.end()]).toEqual([
      "",
      "",
      "",
      "",
    ]);
  });

  test("lets a mock have its calls once it has ended", () => {
    const run = start();
    run.test(mute);
    let mock;
    expect(run.test(() => ((mock = mockConsole("error", ["other"])), error()))).toEqual(HEARD);
    expect(mock.counts.unhandled).toBe(1);
  });
});

test("a wrapper that was left behind still forwards, once", () => {
  const run = start();
  const seen = [];
  run.test(() => {
    const inner = console.error;
    console.error = (text) => (seen.push(text), inner(text), "returned");
  });
  expect([run.test(() => seen.push(error())), seen]).toEqual([HEARD, ["heard", "returned"]]);
});

test("the same mute may be made again by each test", () => {
  const run = start();
  const quiet = () => {};
  const before = () => void (console.error = quiet);
  expect([run.test(error, { before }), run.test(error, { before }), run.test(error)]).toEqual([
    "",
    "",
    HEARD,
  ]);
});

test("each test gets a spy of its own, and one left behind can still be restored", () => {
  const run = start();
  const spies = [];
  const body = () => (
    spies.push(jest.spyOn(console, "error").mockImplementation(() => {})),
    error()
  );
  expect([run.test(body), run.test(body), run.test(body), run.test(error)]).toEqual([
    "",
    "",
    "",
    HEARD,
  ]);
  expect(spies.map((spy) => spy.mock.calls.length)).toEqual([1, 1, 2]);
});

test("an outer spy's implementation from a test ends with that test, and a reset is no mute", () => {
  const run = start();
  const spy = jest.spyOn(console, "error");
  expect([
    run.test(() => (spy.mockImplementation(() => {}), error())),
    run.test(error),
    run.test(error, { before: () => spy.mockReset() }),
  ]).toEqual(["", HEARD, HEARD]);
});

test("matchers answer from a spy's calls, and refuse behind a plain function", () => {
  const run = start();
  run.test(() => {
    MUTES.spy();
    error();
    expect(console).toHaveErroredMatching("heard", { times: 1 });
    console.error.mockClear();
    error();
    expect(console).toHaveErroredMatching("heard", { times: 2 });
    console.warn = () => {};
    expect(console).not.toHaveErroredMatching("other");
    expect(() => expect(console).not.toHaveWarnedMatching("x")).toThrow(
      "cannot tell, because console.warn was replaced",
    );
  });
});

test.each(["by its own method", "with all others"])(
  "restoring an earlier spy %s leaves the watch on",
  (how) => {
    const spy = jest.spyOn(console, "error");
    const real = Object.getOwnPropertyDescriptor(spy, "mockRestore").value;
    let afterAll;
    const run = start({}, { framework: { afterRestoreAll: (action) => (afterAll = action) } });
    const restore =
      how === "by its own method" ? () => spy.mockRestore() : () => (real(), afterAll());
    expect(run.test(() => (restore(), error()))).toEqual(HEARD);
  },
);

test("a new console is followed from the top of the file or a hook, and reported from a body", () => {
  const run = start();
  const replace = () => void (globalThis.console = createTerminal().console);
  replace();
  console.warn("at the top");
  expect([run.test(error), run.test(error, { before: replace })]).toEqual([HEARD, HEARD]);
  expect(Object.getOwnPropertyDescriptor(globalThis, "console").get).toBeUndefined();
  expect(run.test(replace)).toMatch(
    /^The console was replaced .* could not see its calls\. Replace it at the top/,
  );
  expect(run.end()).toContain("warn  at the top");
});

test("a mute on a captured stream ends with its test", () => {
  const run = start({ failOn: ["stderr"] });
  const { write } = process.stderr;
  run.test(() => void (process.stderr.write = () => true));
  const text = run.test(() => process.stderr.write("broken"));
  process.stderr.write = write;
  expect(text).toContain("stderr  broken");
});

test("a stub that a test has left behind can be reset, and counts again", () => {
  const run = start();
  run.test(() => (sinon.stub(console, "error"), error()));
  let count;
  run.test(() => (console.error.resetHistory(), error(), (count = console.error.callCount)));
  expect(count).toBe(1);
});

describe("a wrapper that was there before the watch", () => {
  const wrap = () => {
    const inner = console.error;
    console.error = (text) => (text === "known" ? "dropped" : inner("[app]", text));
  };

  test("gets each call once, and prints in its own way where the watch prints", () => {
    wrap();
    const collector = new Collector({ frames: "place" });
    const run = start({ print: "always" }, { collector });
    let result;
    const text = run.test(() => ((result = console.error("known")), error()));
    expect({ text, result, stderr: terminal.stderr, muted: collector.collection.muted }).toEqual({
      text: HEARD,
      result: "dropped",
      stderr: "[app] heard\n",
      muted: 1,
    });
  });

  test("hides nothing on a copy of the console, whose output cannot be seen", () => {
    wrap();
    globalThis.console = { ...console };
    expect(start().test(() => console.error("known"))).toContain("error  known");
  });
});
