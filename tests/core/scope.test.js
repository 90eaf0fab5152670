const { Scope } = require("../../src/core/scope/scope");
const { matchers, mockConsole } = require("../../src/entries");
const { Run } = require("../../src/run/run");
const { useRunner } = require("../../src/run/runner");
const { useTerminal } = require("../support/terminal");

// The scopes are driven by hand here. tests/e2e has real runners drive them.
expect.extend(matchers);
const terminal = useTerminal();
let running;
let run;

const open = (name, concurrent, parent = run.root) => run.open({}, { name, concurrent, parent });

beforeEach(() => {
  running = undefined;
  run = new Run("a.test.js");
  run.trace = () => running;
  useRunner({ run });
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
  running = open("a", false);
  mockConsole("log");
  run.close(running, false);
  expect([console.log === log, console.warn === warn]).toEqual([true, false]);
  run.close(run.root, false);
  expect(console.warn).toBe(warn);
});

test("a predicate's error fails the test in which it was thrown, once", () => {
  const error = new Error("bad predicate");
  mockConsole("log", [
    () => {
      throw error;
    },
  ]);
  running = open("a", false);
  console.log("x");
  console.log("y");
  expect(run.close(running, false)).toEqual([error]);
  expect(run.close(run.root, false)).toEqual([]);
});

test("with a runner entry, restore leaves a predicate's error for the test's end", () => {
  running = open("a", false);
  const restore = mockConsole("log", [() => null.x]);
  console.log("x");
  restore();
  expect(run.close(running, false)).toEqual([expect.objectContaining({ name: "TypeError" })]);
});

test("a test's own group applies to its calls", () => {
  running = open("a", false);
  const mock = mockConsole("all");
  console.group("mine");
  console.log("x");
  expect(mock.calls[1].groups).toEqual(["mine"]);
});

test("console holds only the current test's calls of a longer-lived mock", () => {
  mockConsole("log");
  running = open("a", false);
  console.log("from a");
  running = open("b", false);
  console.log("from b");
  expect(console).toHaveLoggedExactly(["from b"]);
});

test("a test's mock takes a call left over from an earlier test, or from no test", () => {
  const earlier = open("a", true);
  run.close(earlier, false);
  const own = (running = open("b", true));
  mockConsole("log");
  for (running of [earlier, undefined, own]) console.log("x");
  expect(console).toHaveLoggedMatching("x", { times: 3 });
});

test("a mock leaves a concurrent sibling's calls alone", () => {
  const first = (running = open("a", true));
  mockConsole("log");
  running = open("b", true);
  console.log("b");
  mockConsole("warn");
  expect(console).not.toHaveLoggedMatching("b");
  running = first;
  console.log("a");
  expect(terminal.stdout).toBe("b\n");
});

test("a subtest's mock takes what the test around it logs meanwhile, as its server may", () => {
  const parent = open("a", false);
  running = open("b", false, parent);
  const mock = mockConsole("log");
  running = parent;
  console.log("served");
  expect(mock.text).toBe("log: served");
});

test("a mock from a describe's body covers that describe alone, and ends with it", () => {
  const { log } = console;
  const [first, second] = [1, 2].map(() => run.describe({}, run.root));
  run.enter(second, "define");
  const mock = mockConsole("log");
  for (const [name, suite] of Object.entries({ first, second })) {
    const test = open(name, false, suite);
    console.log(name);
    run.close(test, false);
    run.close(suite, false);
  }
  expect([terminal.stdout, mock.text, console.log]).toEqual(["first\n", "log: second", log]);
});

test("a group that one test leaves open is not another's, but the file's is everyone's", () => {
  const mock = mockConsole("all");
  console.group("file");
  running = open("a", false);
  console.group("a");
  running = open("b", false);
  console.log("x");
  expect(mock.calls.at(-1).groups).toEqual(["file"]);
});
