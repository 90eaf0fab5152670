const { Test } = require("../../src/core/scope/scope");
const { matchers, mockConsole } = require("../../src/entries");
const { FileRun, useRunner } = require("../../src/run/runner");
const { policyOf } = require("../../src/watch/policy");
const { startWatch } = require("../../src/watch/watch");
const { useTerminal } = require("../support/terminal");

// The real watch, on scopes that are driven by hand.
expect.extend(matchers);
useTerminal();
let running;
let file;

beforeEach(() => {
  running = new Test("t", false);
  file = new FileRun("a.test.js");
  const lifecycle = { currentTest: () => running, currentSuite() {}, phase: () => "test" };
  const runner = useRunner({
    file,
    lifecycle,
    output: { print() {} },
    layout: "sandboxed",
    project: () => ({ rootDir: "" }),
  });
  startWatch("watchConsole", runner, (setting) => policyOf({}, setting));
});
afterEach(() => file.scope.end(false));

/** The messages that the watch fails the test for. */
function guilty() {
  const [failure] = running.end(false);
  return [...(failure?.message ?? "").matchAll(/^ {2}warn +(\w+)$/gm)]
    .map(([, text]) => text)
    .join("");
}

const attempt = (assertion) => {
  try {
    assertion();
  } catch {
    // A failed assertion must excuse nothing.
  }
};

test.each([
  ["nothing", () => {}, "abc"],
  ["a match", () => expect(console).toHaveWarnedMatching(/a|b/), "c"],
  [
    "a wrong count",
    () => attempt(() => expect(console).toHaveWarnedMatching("a", { times: 2 })),
    "abc",
  ],
  ["a negated match", () => attempt(() => expect(console).not.toHaveWarnedMatching("a")), "abc"],
  ["an order", () => expect(console).toHaveLoggedInOrder(["a", "c"]), "b"],
  ["a wrong order", () => attempt(() => expect(console).toHaveLoggedInOrder(["b", "a"])), "abc"],
  ["the exact list", () => expect(console).toHaveLoggedExactly(["a", "x", "b", "c"]), ""],
  ["a wrong list", () => attempt(() => expect(console).toHaveLoggedExactly(["a"])), "abc"],
])("after asserting %s, the watch fails on the rest", (_, assert, rest) => {
  console.warn("a");
  console.log("x");
  console.warn("b");
  console.warn("c");
  assert();
  expect(guilty()).toBe(rest);
});

test("a mock excuses what it handles, even where it prints it", () => {
  mockConsole("warn", ["a"], { print: true });
  console.warn("a");
  console.warn("b");
  expect(guilty()).toBe("b");
});

test("a spy's assertion excuses the call on its own level", () => {
  const spy = jest.spyOn(console, "warn");
  console.warn("a");
  console.log("a");
  expect(spy).toHaveWarnedMatching("a");
  expect(guilty()).toBe("");
});

test("a spy that took some calls itself cannot say where its calls came from", () => {
  const spy = jest.spyOn(console, "warn").mockImplementationOnce(() => {});
  console.warn("a");
  console.warn("b");
  expect(() => expect(spy).not.toHaveLoggedMatching({ from: "x" })).toThrow(
    "knows no groups or stacks",
  );
  expect(spy).toHaveLoggedMatching({ message: "a" });
});

test("a matcher that would have to excuse calls past the record limit throws", () => {
  for (let i = 0; i <= 10_000; i++) console.warn("a");
  expect(() => expect(console).toHaveWarnedMatching("a")).toThrow(
    "cannot tell, because 1 call came",
  );
  expect(console).toHaveLoggedInOrder(["a"]);
});
