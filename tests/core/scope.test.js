const { Scope, Test } = require("../../src/core/scope/scope");
const { matchers, mockConsole } = require("../../src/entries");
const { FileRun, useRunner } = require("../../src/run/runner");
const { useTerminal } = require("../support/terminal");

// The scopes are driven by hand here. tests/e2e has real runners drive them.
expect.extend(matchers);
const terminal = useTerminal();
let running;
let file;

beforeEach(() => {
  running = undefined;
  file = new FileRun("a.test.js");
  useRunner({ file, lifecycle: { currentTest: () => running, currentSuite: () => undefined } });
});

test("a scope cleans up last in, first out, and then gives its verdict once", () => {
  const scope = new Scope();
  const steps = [];
  scope.onEnd(() => steps.push("first"));
  scope.onEnd(() => {
    steps.push("second");
    throw "broken";
  });
  scope.verdict = (failed) => [`failed: ${failed}, ended: ${scope.ended}`];
  expect(scope.end(false)).toEqual(["broken", "failed: true, ended: true"]);
  expect([steps, scope.end(false)]).toEqual([["second", "first"], []]);
});

test.each([true, false])("a verdict is told that the scope failed: %s", (failed) => {
  const scope = new Scope();
  scope.verdict = (given) => [given];
  expect(scope.end(failed)).toEqual([failed]);
});

test("a mock ends with the scope that made it", () => {
  const { log, warn } = console;
  mockConsole("warn");
  running = new Test("a", false);
  mockConsole("log");
  running.end(false);
  expect([console.log === log, console.warn === warn]).toEqual([true, false]);
  file.scope.end(false);
  expect(console.warn).toBe(warn);
});

test("a predicate's error fails the test in which it was thrown, once", () => {
  const error = new Error("bad predicate");
  mockConsole("log", [
    () => {
      throw error;
    },
  ]);
  running = new Test("a", false);
  console.log("x");
  console.log("y");
  expect(running.end(false)).toEqual([error]);
  expect(file.scope.end(false)).toEqual([]);
});

test("with a runner entry, restore leaves a predicate's error for the test's end", () => {
  running = new Test("a", false);
  const restore = mockConsole("log", [() => null.x]);
  console.log("x");
  restore();
  expect(running.end(false)).toEqual([expect.objectContaining({ name: "TypeError" })]);
});

test("a test's own group applies to its calls", () => {
  running = new Test("a", false);
  const mock = mockConsole("all");
  console.group("mine");
  console.log("x");
  expect(mock.calls[1].groups).toEqual(["mine"]);
});

test("console holds only the current test's calls of a longer-lived mock", () => {
  mockConsole("log");
  running = new Test("a", false);
  console.log("from a");
  running = new Test("b", false);
  console.log("from b");
  expect(console).toHaveLoggedExactly(["from b"]);
});

test("a test's mock takes a call left over from an earlier test, or from no test", () => {
  const earlier = new Test("a", true);
  earlier.end(false);
  const own = (running = new Test("b", true));
  mockConsole("log");
  for (running of [earlier, undefined, own]) console.log("x");
  expect(console).toHaveLoggedMatching("x", { times: 3 });
});

test.each([
  [true, true, "b\n"],
  [true, false, "b\n"],
  [false, true, "b\n"],
  [false, false, ""],
])(
  "a mock leaves another test's calls alone where either is concurrent (%s, %s)",
  (a, b, printed) => {
    const first = (running = new Test("a", a));
    mockConsole("log");
    running = new Test("b", b);
    console.log("b");
    mockConsole("warn");
    expect(console).toHaveLoggedMatching("b", { times: printed ? 0 : 1 });
    running = first;
    console.log("a");
    expect(terminal.stdout).toBe(printed);
  },
);

test("a group that one test leaves open is not another's, but the file's is everyone's", () => {
  const mock = mockConsole("all");
  console.group("file");
  running = new Test("a", false);
  console.group("a");
  running = new Test("b", false);
  console.log("x");
  expect(mock.calls.at(-1).groups).toEqual(["file"]);
});
