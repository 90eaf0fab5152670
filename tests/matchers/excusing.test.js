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

describe("a pattern that fits a log and a warning", () => {
  beforeEach(() => {
    console.info("unrelated");
    console.log("saving");
    console.warn("saving");
  });

  test.each([
    ["names no level", () => expect(console).toHaveLoggedMatching("saving"), "saving"],
    ["is counted", () => expect(console).toHaveLoggedMatching("saving", { times: 2 }), "saving"],
    ["is the warning's matcher", () => expect(console).toHaveWarnedMatching("saving"), ""],
    [
      "names both levels",
      () => expect(console).toHaveLoggedMatching({ level: ["log", "warn"], message: "saving" }),
      "",
    ],
    [
      "takes the warning in a list",
      () => expect(console).toHaveLoggedExactly(["unrelated", "saving", "saving"]),
      "saving",
    ],
  ])("excuses the warning only by its level, where it %s", (_, assert, rest) => {
    assert();
    expect(guilty()).toBe(rest);
  });

  test("does not keep another pattern from excusing a warning that it alone fits", () => {
    console.warn("other");
    expect(console).toHaveLoggedMatching("other");
    expect(guilty()).toBe("saving");
  });
});

test("a warning is harmless where the watch does not fail on it", () => {
  run.end();
  (run = start({ failOn: ["error", "log"] })).begin();
  for (const level of ["warn", "log", "error"]) console[level]("saving");
  expect(console).toHaveLoggedMatching("saving");
  expect(run.close(run.last)).toMatch(/^1 unexpected console call:\n +error +saving/);
});

test("a failure says so if its call has come since, unless a later assertion has found that", () => {
  const notesAfter = (...assertions) => {
    attempt(() => expect(console).toHaveLoggedMatching("late"));
    console.log("late");
    assertions.forEach((assert) => assert());
    const text = run.close(run.last, true);
    run.begin();
    return text;
  };
  expect([notesAfter(), notesAfter(() => expect(console).toHaveLoggedMatching("late"))]).toEqual([
    expect.stringMatching(/came later than the assertion on it:\n +log +late/),
    "",
  ]);
});
