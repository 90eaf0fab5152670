const { afterBody, conform, fails, okPass, statuses } = require("./conform");

const SCOPES = `
const mockConsole = require("mock-console-kit");
const real = { ...console };
const isMocked = (level) => console[level] !== real[level];
const seen = {};

mockConsole("dir");

describe("outer", () => {
  let shared;
  beforeAll(() => { shared = mockConsole("info"); });
  beforeEach(() => { mockConsole("warn"); });
  afterEach(() => { seen.inner = isMocked("warn"); });
  afterAll(() => { seen.afterAll = [isMocked("info"), isMocked("warn")]; });

  test("a test may leave its mock behind", () => { mockConsole("log"); console.info("one"); });
  describe("nested", () => {
    beforeAll(() => { mockConsole("debug"); });
    test("sees both", () => { expect([isMocked("debug"), isMocked("info")]).toEqual([true, true]); });
  });
  describe("after nested", () => {
    test("the next test has the real console", () => {
      expect([isMocked("log"), isMocked("debug"), seen.inner]).toEqual([false, false, true]);
      console.info("two");
      expect(shared.text).toBe("info: one\\ninfo: two");
      expect(console.info).toHaveBeenCalledTimes(RESETS ? 1 : 2);
      expect(console).toHaveLoggedExactly(["two"]);
    });
  });
});

describe("next", () => {
  beforeAll(() => { seen.beforeAll = isMocked("info"); });
  test("the describe's mock ended with it, and the file's has not", () => {
    expect([seen.afterAll, seen.beforeAll, isMocked("dir")]).toEqual([[true, false], false, true]);
  });
});

describe("never restored", () => {
  beforeEach(() => { seen.piledUp = isMocked("error"); mockConsole("error"); });
  test.each(Array.from({ length: 30 }, (_, i) => i))("does not pile up %i", () => {
    expect([seen.piledUp, isMocked("error")]).toEqual([false, true]);
  });
});
describe("afterwards", () => {
  test("error is real", () => { expect(isMocked("error")).toBe(false); });
});`;

const FAILING = `
const mockConsole = require("mock-console-kit");
const { log } = console;
test("throws before restore", () => { mockConsole(); throw new Error("early"); });
test("has the real console", () => { expect(console.log).toBe(log); });
test("verifies", () => { mockConsole("error", ["never logged"], { verify: true }); });
test("keeps a predicate's error", () => {
  const restore = mockConsole("info", [() => { throw new Error("bad predicate"); }]);
  console.info("x");
  restore();
});
test("is one word off", () => {
  mockConsole("warn");
  console.warn("the cache is stale");
  expect(console).toHaveWarnedMatching("the cache is empty");
});`;

const UNCHANGED = `
describe.skip("skipped", () => { test("a", () => { throw new Error("ran"); }); });
describe.only.each([1, 2])("only %i", (n) => {
  test("runs", () => { expect(n).toBeGreaterThan(0); });
  test.todo("later");
});
describe("not focused", () => { test("b", () => { throw new Error("ran"); }); });`;

const MATCHERS = `
const { mockConsole, MockConsole } = require("mock-console-kit");
test("all seven matchers work", () => {
  const mock = new MockConsole(["warn", "error"], ["a", "b"]);
  expect(console).toHaveLoggedNothing();
  console.warn("a");
  console.error("b");
  for (const receiver of [mock, console]) {
    expect(receiver).toHaveLoggedMatching(expect.stringMatching(/a/), { times: 1 });
    expect(receiver).toHaveWarnedMatching("a");
    expect(receiver).not.toHaveErroredMatching("a");
    expect(receiver).toHaveLoggedInOrder(["a", "b"]);
    expect(receiver).toHaveLoggedExactly(["a", "b"]);
    expect(receiver).toHaveLoggedAsExpected();
  }
  expect(console.error).toHaveErroredMatching("b");
  expect(console.error).toHaveBeenCalledWith("b");
  expect(() => expect(console).not.toHaveLoggedMatching({ level: "info" })).toThrow('nothing records "info"');
});
test("an unexpected call prints", () => {
  mockConsole("error", ["swallowed"]);
  console.error(mark("swallowed"));
  console.error(mark("printed"), 42);
});
test("a stream is mocked, and left so", () => {
  const mock = mockConsole(["stdout", "stderr", "log"], ["hidden"]);
  process.stdout.write(mark("hidden"));
  console.log(mark("through"));
  expect(mock).toHaveLoggedExactly([{ level: "stdout" }, { level: "log" }]);
});`;

const EXPECTED = `
const mockConsole = require("mock-console-kit");
test("is false", () => {
  const mock = mockConsole("error", ["disk full"]);
  expect(mock.expected()).toBe(true);
});
test("ok: is meant to be false", () => {
  expect(mockConsole("error", [mark("unsaid")]).expected()).toBe(false);
});
test("comes true", () => {
  const mock = mockConsole("error", [mark("unsaid")]);
  mock.expected();
  console.error(mark("unsaid"));
  mock.expected();
  throw new Error("something else");
});
test("throws during", () => {
  mockConsole("error", [mark("unsaid")], { verify: true }).during(() => { throw new Error("its own"); });
});
test("logs a password", () => {
  mockConsole();
  console.info("hunter2");
  expect(console).not.toHaveLoggedMatching("hunter2");
});`;

const WATCHED = `
const saving = () => { console.log("Saving order 7"); console.error("Saving order 7 failed"); };
test("asserts the log", () => { saving(); expect(console).toHaveLoggedMatching("Saving order 7"); });
test("asserts an order", () => { console.error("Saving failed"); saving(); expect(console).toHaveLoggedInOrder(["Saving"]); });
test("ok: asserts words of the error", () => { saving(); expect(console).toHaveLoggedMatching("failed"); });
test("ok: names the level", () => { saving(); expect(console).toHaveLoggedMatching({ level: "error", message: "Saving" }); });
test("has known noise", () => { console.warn("known"); expect(console).toHaveLoggedNothing(); });`;

const ENTRY = { options: false, settings: ["resetMocks"] };
const allPass = (count) => (run) =>
  expect([run.failures, statuses(run)]).toEqual([[], Array(count).fill("passed")]);

conform("the mock's lifetime", [
  {
    run: ENTRY,
    files: { "expected.test.js": EXPECTED },
    checks: {
      "expected() explains itself in a test that fails, and in no other"(run) {
        const { status, message } = run.test("is false");
        expect([status, run.count("<<unsaid>>")]).toEqual(["failed", 0]);
        expect(message).toMatch(
          /expected\(\) returned false.\s+1 pattern never matched:\s+"disk full"/,
        );
        okPass(1)(run);
      },
      "during throws the callback's own error": fails("throws during", "its own"),
      "the matchers see a level that is not mocked": fails("logs a password", "info  hunter2"),
    },
  },
  {
    run: { options: `{ rules: [{ match: "known" }] }` },
    files: { "watched.test.js": WATCHED },
    checks: {
      "a matcher without a level excuses an error only where no harmless call fits"(run) {
        fails("asserts the log", "Saving order 7 failed")(run);
        fails("asserts an order", "Saving failed")(run);
        okPass(2)(run);
      },
      "a matcher says that rules do not apply to it": fails(
        "has known noise",
        "rules do not apply to matchers",
      ),
    },
  },
  {
    run: ENTRY,
    files: (runner) => ({ "scopes.test.js": `const RESETS = ${runner.has("spies")}; ${SCOPES}` }),
    checks: { "mocks end with their scope, under resetMocks too": allPass(35) },
  },
  {
    run: ENTRY,
    files: { "failing.test.js": FAILING },
    checks: {
      "after a test that throws, the next has the real console"(run) {
        fails("throws before restore", "early")(run);
        expect(run.test("has the real console").status).toBe("passed");
      },
      "automatic restore verifies, and raises a predicate's error"(run, runner) {
        expect(afterBody(run, runner, "verifies")).toMatch(
          /1 pattern never matched:\n {2}"never logged"/,
        );
        expect(afterBody(run, runner, "keeps a predicate's error")).toContain("bad predicate");
      },
      "a failure has its diff, and its stack starts in the test"(run) {
        const { message } = run.test("is one word off");
        expect(message).toContain("- the cache is empty\n  + the cache is stale\n");
        expect(message.match(/^ +at (?!.*(node_modules|deps).(@?vitest|chai)).*/m)[0]).toMatch(
          /failing\.test\.js(\?\S+)?:15:/,
        );
      },
    },
  },
  {
    run: ENTRY,
    needs: ["expect"],
    files: { "unchanged.test.js": UNCHANGED },
    checks: {
      "skip, only.each and todo are unchanged"(run) {
        expect(run.passed).toBe(2);
        expect(run.file("unchanged").status).not.toBe("failed");
      },
    },
  },
  {
    needs: ["node"],
    run: ENTRY,
    files: { "matchers.test.js": MATCHERS },
    checks: {
      "the matchers and spies work": allPass(3),
      "only unexpected output prints"(run) {
        const counts = ["<<swallowed>>", "<<hidden>>", "<<printed>> 42", "<<through>>"].map(
          run.count,
        );
        expect(counts).toEqual([0, 0, 1, 1]);
      },
    },
  },
  {
    needs: ["node", "expect"],
    run: ENTRY,
    files: {
      "mistakes.test.js": `const mockConsole = require("mock-console-kit");
        const denies = (matcher) => () => { mockConsole(); expect(console).not.toHaveLoggedMatching(matcher); };
        test("denies an object", denies(expect.objectContaining({ password: 1 })));
        test("denies an Error", denies(expect.any(Error)));
        test("gives two levels", () => { mockConsole("warn", "error"); });`,
    },
    checks: {
      "the runner's matchers that no string satisfies are refused"(run) {
        fails("denies an object", "write { args: [matcher] }")(run);
        fails("denies an Error", "write { args: [matcher] }")(run);
      },
      "a level in the place of a pattern is refused": fails(
        "gives two levels",
        'Write mockConsole(["warn", "error"])',
      ),
    },
  },
]);
