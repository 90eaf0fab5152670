// What the matchers say under the watch, where they know of calls beyond their subject's.
const { Call, occur } = require("../../src/core/call/call");
const { Origin } = require("../../src/core/call/origin");
const { submit } = require("../../src/core/intercept/intercept");
const { matchers, mockConsole } = require("../../src/entries");
const { messageOf, refusal } = require("../support/messages");
const { useScriptedRuns } = require("../support/scripted-run");
const { useTerminal } = require("../support/terminal");

expect.extend(matchers);
const start = useScriptedRuns();
useTerminal();
const missing = (subject, pattern = "clue") =>
  messageOf(() => expect(subject).toHaveLoggedMatching(pattern));

describe("an assertion that finds nothing says where the call went", () => {
  test.each([
    [
      "went to stdout, and not to the console:\n  stdout",
      "warn",
      () => process.stdout.write("clue"),
    ],
    ['was on "log", which mock does not record:\n  log', "warn", () => console.log("clue")],
    [
      "came before mock was recording, went through a method saved before that, or another mock took it:\n  warn",
      "warn",
      () => console.warn("clue"),
    ],
    [
      "came before mock was recording, went through a method saved before that, or another mock took it:\n  stdout",
      "stdout",
      () => process.stdout.write("clue"),
    ],
    [
      "was taken by a spy or stub of the test's own:\n  log",
      "warn",
      () => (console.log = jest.fn())("clue"),
    ],
  ])("it %s", (words, level, log) => {
    start({ capture: ["stdout"] }).test(() => {
      console.info("unrelated");
      log();
      const mock = mockConsole(level);
      for (const pattern of ["clue", { level, message: "clue" }]) {
        expect(missing(mock, pattern)).toContain(`\nA matching call ${words}  clue`);
      }
      expect(missing(mock, { level, message: "other" })).not.toContain("A matching call");
    });
  });
});

describe("a call that comes after the assertion on it", () => {
  const body = (text) => () => (missing(console), console.log(text));

  test("is named beside the test's failure", () => {
    expect(start().test(body("clue"), { failed: true })).toBe(
      `A call that matches "clue" came later than the assertion on it:\n  log  clue\n\nAwait the work that logs it, or a mock's waitFor(pattern), before you assert.`,
    );
  });

  test("is not, if it does not match, the test passes, or a later assertion finds it", () => {
    const run = start();
    const polled = () => (body("clue")(), expect(console).toHaveLoggedMatching("clue"));
    expect([
      run.test(body("other"), { failed: true }),
      run.test(body("clue")),
      run.test(polled, { failed: true }),
    ]).toEqual(["", "", ""]);
  });
});

describe("the order of calls that a spy took", () => {
  const inOrder = (...patterns) => expect(console).toHaveLoggedInOrder(patterns);
  const UNKNOWN = "cannot tell the order, because a spy took some of the calls.";

  test("is known among that spy's own", () => {
    start().test(() => {
      console.log = jest.fn();
      ["a", "b"].forEach((text) => console.log(text));
      inOrder("a", "b");
    });
  });

  test.each([
    ["the watch", () => {}],
    ["another spy", () => void (console.info = jest.fn())],
  ])("is unknown beside the calls of %s", (_, prepare) => {
    start().test(() => {
      prepare();
      (console.log = jest.fn())("a");
      console.info("b");
      inOrder("a");
      expect(refusal(() => inOrder("a", "b"))).toContain(UNKNOWN);
      expect(refusal(() => expect(console).toHaveLoggedExactly(["a", "b"]))).toContain(UNKNOWN);
    });
  });
});

test("a page's calls and the process's own are separate subjects", () => {
  const target = { pageError() {} };
  const run = start({}, { pageConsole: { target, levels: ["pageError"] } });
  const text = run.test(() => {
    mockConsole("log");
    console.log("own");
    expect(missing(target)).toMatch(/^expect\(pageConsole\)[^]*still logs this\.$/);
    submit(
      target,
      new Call("pageError", [], occur(new Origin(""), run.model.test), "boom"),
      () => {},
    );
    expect(target).toHaveLoggedExactly(["boom"]);
    expect(console).toHaveLoggedExactly(["own"]);
    expect(refusal(() => expect(target).toHaveLoggedMatching({ args: [] }))).toBe(
      "toHaveLoggedMatching: args: a page's arguments stay in the browser. Match its message instead.",
    );
  });
  expect(text).toBe("");
});
