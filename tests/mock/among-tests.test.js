// What a mock does where a runner says which test is running.
const { matchers, mockConsole } = require("../../src/entries");
const { refusal } = require("../support/messages");
const { useScriptedRuns } = require("../support/scripted-run");
const { useTerminal } = require("../support/terminal");

expect.extend(matchers);
const start = useScriptedRuns();
useTerminal();
let run;
beforeEach(() => void (run = start({ failOn: [] })));

function within(test, action) {
  run.traced = test;
  try {
    return action();
  } finally {
    run.traced = undefined;
  }
}

test("concurrent tests do not share a mock, on any level, but a subtest has its parent's", () => {
  const [a, b] = ["a", "b"].map((name) => run.begin({ name, concurrent: true }));
  const mock = within(a, () => mockConsole());
  const child = run.begin({ name: "child", parent: a, concurrent: true });
  for (const test of [a, b, child])
    within(test, () => ["warn", "info"].forEach((level) => console[level](test.name)));
  expect(mock).toHaveLoggedExactly(["a", "a", "child", "child"]);
});

test("a mock takes what an ended test has left behind", () => {
  const [a, b] = ["a", "b"].map((name) => run.begin({ name, concurrent: true }));
  const mock = within(a, () => mockConsole());
  run.close(b);
  within(b, () => console.warn("late"));
  expect(mock.text).toBe("warn: late");
});

test("a subtest's mock takes its parent's work, unless the subtest is concurrent", () => {
  const parent = run.begin();
  const texts = [false, true].map((concurrent) => {
    const child = run.begin({ parent, concurrent });
    const mock = within(child, () => mockConsole());
    within(parent, () => console.warn("server"));
    run.close(child);
    return mock.text;
  });
  expect(texts).toEqual(["warn: server", ""]);
});

describe("a false from expected()", () => {
  const failure = (body, failed = true) =>
    run.test(() => body(mockConsole("error", ["x"])), { failed });

  test("is explained if the test fails, as things were then", () => {
    const ask = (mock) => (mock.expected(), console.error("x"));
    expect(failure(ask)).toMatch(/^expected\(\) returned false\.\n\n[^]*never matched:\n +"x"/);
    expect(failure(ask, false)).toBe("");
  });

  test("is forgotten once that question is answered true, and no other", () => {
    const polls = (mock) => (mock.expected(), console.error("x"), mock.expected());
    const asksAnother = (mock) => (mock.expected(), mock.expected("unhandled"));
    const asksAnotherMock = (mock) => (mock.expected(), mockConsole("warn", []).expected());
    const explained = expect.stringContaining("returned false");
    expect([polls, asksAnother, asksAnotherMock].map((body) => failure(body))).toEqual([
      "",
      explained,
      explained,
    ]);
  });
});

test("a displaced mock cannot be read in a test that it has no calls of", () => {
  const mock = mockConsole(["warn", "error"]);
  const displacing = (action) => () => {
    const { error } = console;
    action();
    console.error = () => {};
    try {
      read.push(mock.counts.errors);
    } catch {
      read.push(refusal(() => mock.counts));
    }
    console.error = error;
  };
  const read = [];
  run.test(displacing(() => (console.warn("a"), console.error("a"))));
  run.test(displacing(() => console.warn("b")));
  expect(read).toEqual([2, expect.stringMatching(/^counts: cannot tell.*console\.error/)]);
});

test("a predicate's error fails the test once, however often it throws", () => {
  const broken = () => {
    throw new Error("bad predicate");
  };
  const text = run.test(() => {
    mockConsole("log", [broken]);
    console.log("a");
    console.log("b");
  });
  expect(text.match(/bad predicate/g)).toHaveLength(1);
});
