const { matchers, mockConsole } = require("../../src/entries");
const { useScriptedRuns } = require("../support/scripted-run");
const { useTerminal } = require("../support/terminal");

expect.extend(matchers);
const start = useScriptedRuns();
useTerminal();
let run;

beforeEach(() => void (run = start()).begin());

/** The messages that the watch fails the test for. */
function guilty() {
  return [...run.close(run.last).matchAll(/^ {2}warn +(\w+)$/gm)].map(([, text]) => text).join("");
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
