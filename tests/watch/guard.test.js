const { matchers, mockConsole } = require("../../src/entries");
const { Collector } = require("../../src/report/collector");
const { useScriptedRuns } = require("../support/scripted-run");
const { createTerminal, useTerminal } = require("../support/terminal");

expect.extend(matchers);
const start = useScriptedRuns();
useTerminal();
const error = () => console.error("heard");
const quiet = () => {};
const HEARD = expect.stringMatching(/^1 unexpected console call:\n {2}error {2}heard\n/);

describe("who owns a mute", () => {
  test("one made beside concurrent tests that cannot be told apart lasts until the last of them has ended", () => {
    const run = start();
    const [first, second] = [1, 2].map(() => run.begin({ concurrent: true }));
    console.error = quiet;
    run.close(first);
    error();
    expect([run.close(second), run.test(error), run.end()]).toEqual(["", HEARD, ""]);
  });

  test("a subtest's ends with the subtest, though the test around it runs on", () => {
    const run = start();
    const parent = run.begin();
    const child = run.begin({ parent });
    console.error = quiet;
    run.close(child);
    error();
    expect(run.close(parent)).toEqual(HEARD);
  });

  test("one made after a describe is the outer scope's", () => {
    const run = start();
    run.suite(() => run.test());
    console.error = quiet;
    expect([run.test(error), run.test(error)]).toEqual(["", ""]);
  });

  test("a describe's, which a test saves and puts back, is still the describe's", () => {
    const run = start();
    const results = [];
    run.suite(() => {
      console.error = quiet;
      const before = () => void (console.error = () => {});
      results.push(run.test(error, { before, after: () => void (console.error = quiet) }));
      results.push(run.test(error));
    });
    expect([...results, run.test(error)]).toEqual(["", "", HEARD]);
  });

  test("one that a test puts back after it had ended hides nothing", () => {
    const run = start();
    run.test(() => void (console.error = quiet));
    let saved;
    const before = () => void ((saved = console.error), (console.error = () => {}));
    const body = () => void (console.error = saved);
    expect(run.test(body, { before, after: error })).toContain("error  heard");
  });

  test("a spy's implementations are undone scope by scope", () => {
    const run = start();
    const spy = jest.spyOn(console, "error");
    const seen = [];
    const implement = (name) => () => void spy.mockImplementation(() => seen.push(name));
    run.suite(() => {
      implement("describe")();
      run.test(implement("body"), { before: implement("hook"), after: error });
      run.test(error);
      run.test(error);
    });
    expect([seen, run.test(error)]).toEqual([["body", "describe", "describe"], HEARD]);
  });
});

describe("what a test can see of its console", () => {
  const sameInBody = (run) => {
    let same;
    run.test(() => void (same = console.error === quiet), {
      before: () => void (console.error = quiet),
    });
    return same;
  };

  test("its own function stays as it is", () => expect(sameInBody(start())).toBe(true));

  test("for the reporter it is covered, and its calls that print are counted", () => {
    const collector = new Collector({ frames: "place" });
    const run = start({}, { collector });
    expect(sameInBody(run)).toBe(false);
    run.test(() => (error(), console.assert(true)), {
      before: () => void (console.error = console.assert = quiet),
    });
    expect(collector.collection.muted).toBe(1);
  });

  test("a call that a mock passes on to a mute is not counted as lost", () => {
    const collector = new Collector({ frames: "place" });
    const run = start({}, { collector });
    console.error = quiet;
    run.test(() => (mockConsole("error", ["other"]), error()));
    expect(collector.collection.muted).toBe(0);
  });

  test("a spy that a describe has left can be restored in the afterAll around it", () => {
    const run = start();
    run.suite(() => void jest.spyOn(console, "error").mockImplementation(quiet));
    expect(jest.isMockFunction(console.error)).toBe(true);
    run.suite(() => expect(jest.isMockFunction(console.error)).toBe(false));
  });
});

describe("mutes and mocks together", () => {
  test("another describe's mute beneath a mock that lives on hides nothing", () => {
    const run = start();
    run.model.enter(run.model.describe({}, run.file), "beforeAll");
    console.error = quiet;
    run.model.enter(run.file, "beforeAll");
    const mock = mockConsole("error", ["other"]);
    expect([run.test(error), mock.counts.unhandled]).toEqual([HEARD, 1]);
  });

  test("an ended mute on top of a mock that lives on gives it the calls", () => {
    const run = start();
    const mock = mockConsole("error");
    run.test(() => void (console.error = quiet));
    expect([run.test(error), mock.counts.handled]).toEqual(["", 1]);
  });

  test("ended mutes pass a call down to the file's, and return what that returns", () => {
    const run = start();
    const own = (console.error = jest.fn(() => "file"));
    for (const mute of [() => {}, () => {}]) run.test(() => void (console.error = mute));
    let result;
    expect([run.test(() => void (result = error())), result]).toEqual(["", "file"]);
    expect(own).toHaveBeenCalledTimes(1);
  });

  test("a spy that comes back is not counted for its earlier calls again", () => {
    const collector = new Collector({ frames: "place" });
    const run = start({}, { collector });
    const spy = (console.error = jest.fn());
    run.test(error);
    run.test(() => void (console.error = spy), { before: () => void (console.error = jest.fn()) });
    expect(collector.collection.muted).toBe(1);
  });

  test("a matcher knows that a spy's calls have no stack", () => {
    start().test(() => {
      console.error = jest.fn();
      error();
      expect(() => expect(console).toHaveErroredMatching({ from: "guard" })).toThrow(
        "knows no groups or stacks",
      );
    });
  });

  test("a reference that was saved under the watch reaches a later mock", () => {
    const run = start({ failOn: ["error", "stderr"] });
    const saved = console.error;
    const write = process.stderr.write.bind(process.stderr);
    let mock;
    const body = () => ((mock = mockConsole(["error", "stderr"])), saved("a"), write("b"));
    expect([run.test(body), mock.text]).toEqual(["", "error: a\nstderr: b"]);
  });

  test("its call goes through each mock once, and not again through a wrapper that made it", () => {
    const run = start();
    const saved = console.error;
    const wrapper = jest.fn();
    const mocks = [];
    const text = run.test(() => {
      console.error = (message) => (wrapper(), saved(message));
      mocks.push(mockConsole("error", []), mockConsole("error", []));
      saved("heard");
    });
    expect([text, mocks.map(({ calls }) => calls.length), wrapper.mock.calls]).toEqual([
      HEARD,
      [1, 1],
      [],
    ]);
  });
});

describe("a new console", () => {
  const replace = () => void (globalThis.console = createTerminal().console);

  test("is followed beneath a mock that was made on it first", () => {
    const run = start();
    const before = () => (replace(), mockConsole("error", ["other"]));
    run.test();
    expect(run.test(error, { before })).toEqual(HEARD);
  });

  test("may come after a test, and the old one may come back in a body", () => {
    const run = start();
    const old = console;
    run.test();
    replace();
    expect([run.test(error), run.test(() => ((globalThis.console = old), error()))]).toEqual([
      HEARD,
      HEARD,
    ]);
  });

  test.each([undefined, null])("may be %s for a while", (value) => {
    const run = start();
    const old = console;
    const before = () => void (globalThis.console = value);
    expect(run.test(() => ((globalThis.console = old), error()), { before })).toEqual(HEARD);
  });
});
